import datetime
from typing import Any, Self

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import NOT_AUDITED, Base, Document, fingerprint
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.external_certificates.tables import ExternalCertificate
from gaugebook.methods.catalogue import load_statement, statements
from gaugebook.methods.evaluation import StoredResult
from gaugebook.methods.statements import Statement
from gaugebook.metrology.decisions import FAILING


class CertifiedResult(Base):
    """What one certificate, ours or an external one, says about one item. A link in a chain."""

    __tablename__ = "certified_results"
    noun = "result"
    searched = ("kind",)

    id: Mapped[int] = mapped_column(primary_key=True)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"), index=True)
    calibration_id: Mapped[int | None] = mapped_column(ForeignKey("calibrations.id"), index=True)
    external_certificate_id: Mapped[int | None] = mapped_column(
        ForeignKey("external_certificates.id"), index=True
    )
    path: Mapped[str] = mapped_column(default="")
    """Of its item in our calibration's inputs."""
    kind: Mapped[str]
    stage: Mapped[str]
    measured_on: Mapped[datetime.date]
    valid_until: Mapped[datetime.date | None]
    verdict: Mapped[str | None]
    withdrawn: Mapped[bool]
    superseded_by_id: Mapped[int | None] = mapped_column(ForeignKey("certified_results.id"))
    corrects_id: Mapped[int | None] = mapped_column(ForeignKey("certified_results.id"))
    correction: Mapped[str | None]
    in_force_from: Mapped[datetime.date | None]
    """A corrected version of a value names its case. With no date, it serves only that case's amendments."""
    as_entered: Mapped[Document | None] = mapped_column(deferred=True, deferred_group="content")
    content: Mapped[Document] = mapped_column(deferred=True, deferred_group="content", info=NOT_AUDITED)
    content_sha256: Mapped[str]

    equipment: Mapped[Equipment] = relationship()
    external_certificate: Mapped[ExternalCertificate | None] = relationship()
    certificate: Mapped[Certificate | None] = relationship(
        primaryjoin="foreign(CertifiedResult.calibration_id) == Certificate.calibration_id", viewonly=True
    )

    @classmethod
    def of(cls, stored: StoredResult, stage: str = "as_left", **columns: Any) -> Self:
        content = stored.model_dump(mode="json")
        return cls(
            kind=stored.kind,
            stage=stage,
            withdrawn=False,
            content=content,
            content_sha256=fingerprint(content),
            **columns,
        )

    def corrected(self, stored: StoredResult, case_number: str, in_force_from: datetime.date | None) -> Self:
        kept = (
            "equipment_id",
            "calibration_id",
            "external_certificate_id",
            "path",
            "measured_on",
            "valid_until",
            "verdict",
        )
        correction = {"corrects_id": self.id, "correction": case_number, "in_force_from": in_force_from}
        return self.of(stored, self.stage, **{name: getattr(self, name) for name in kept}, **correction)

    def measures_as(self, other: "CertifiedResult") -> bool:
        """Whether both state the same quantity of one item, such as its error in one gas."""
        if (self.equipment_id, self.kind) != (other.equipment_id, other.kind):
            return False
        ours, theirs = self.statement.headline(), other.statement.headline()
        return ours.measurand == theirs.measurand and (
            ours.series == theirs.series or ours.nominal is not None
        )

    def audit_subject(self) -> tuple[str, int]:
        return Equipment.__tablename__, self.equipment_id

    @property
    def is_out_of_tolerance(self) -> bool:
        return self.verdict in FAILING

    @property
    def renews(self) -> bool:
        return statements()[self.kind].renews

    @property
    def source(self) -> tuple[int | None, int | None]:
        return self.calibration_id, self.external_certificate_id

    @property
    def is_as_entered(self) -> bool:
        return self.calibration_id is None and self.corrects_id is None

    @property
    def number(self) -> str:
        source = self.external_certificate or self.certificate
        return source.number if source else ""

    @property
    def stored(self) -> StoredResult:
        if fingerprint(self.content) != self.content_sha256:
            raise ConflictError(
                f"The stored result of certificate {self.number} is altered. Restore a backup."
            )
        return StoredResult.model_validate(self.content)

    @property
    def statement(self) -> Statement:
        return load_statement(self.stored)
