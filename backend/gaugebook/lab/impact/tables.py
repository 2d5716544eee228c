import datetime

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.certificates.tables import Certificate
from gaugebook.lab.database import Base, Document, Revised
from gaugebook.lab.equipment.tables import Equipment


class Analysis(Base):
    """Never changed once it is done. Another assumption makes another analysis."""

    __tablename__ = "analyses"
    noun = "analysis"
    searched = ("assumption",)

    id: Mapped[int] = mapped_column(primary_key=True)
    equipment_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"))
    assumption: Mapped[str]
    since: Mapped[datetime.date | None]
    created_at: Mapped[datetime.datetime]
    finished_at: Mapped[datetime.datetime | None]


class Substitute(Base):
    """What stands in for a certified result in one analysis."""

    __tablename__ = "analysis_results"
    audited = False

    analysis_id: Mapped[int] = mapped_column(ForeignKey("analyses.id"), primary_key=True)
    result_id: Mapped[int] = mapped_column(ForeignKey("certified_results.id"), primary_key=True, index=True)
    content: Mapped[Document | None]
    """Null if nobody can say what it should have been."""
    replacement_id: Mapped[int | None] = mapped_column(ForeignKey("certified_results.id"))
    path: Mapped[list[str]]
    """The certificates from the suspect one down to this result's own."""
    is_root: Mapped[bool]


class Impact(Base):
    """One dependent certificate, evaluated again."""

    __tablename__ = "impacts"
    __table_args__ = (UniqueConstraint("analysis_id", "certificate_id"),)
    audited = False

    id: Mapped[int] = mapped_column(primary_key=True)
    analysis_id: Mapped[int] = mapped_column(ForeignKey("analyses.id"))
    certificate_id: Mapped[int] = mapped_column(ForeignKey("certificates.id"), index=True)
    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"))
    severity: Mapped[float | None]
    """For the order of the list. Null until it is evaluated."""
    findings: Mapped[Document | None]

    certificate: Mapped[Certificate] = relationship(lazy="joined")


class Case(Revised):
    __tablename__ = "cases"
    noun = "case"
    searched = ("number", "title")

    number: Mapped[str] = mapped_column(unique=True)
    title: Mapped[str]
    cause: Mapped[str]
    description: Mapped[str]
    equipment_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"), index=True)
    analysis_id: Mapped[int] = mapped_column(ForeignKey("analyses.id"), index=True)
    scale_revision: Mapped[Document | None]
    status: Mapped[str] = mapped_column(index=True)
    opened_on: Mapped[datetime.date]
    closed_on: Mapped[datetime.date | None]
    closed_by: Mapped[str | None]
    conclusion: Mapped[str] = mapped_column(default="")
    notification: Mapped[str] = mapped_column(default="")

    equipment: Mapped[Equipment | None] = relationship()
    analysis: Mapped[Analysis] = relationship(lazy="joined")
    documents: Mapped[list["CaseDocument"]] = relationship(order_by="CaseDocument.id")


class _OfCase(Base):
    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True, sort_order=-1)

    def audit_subject(self) -> tuple[str, int]:
        return Case.__tablename__, self.case_id


class Decision(_OfCase):
    __tablename__ = "case_decisions"
    __table_args__ = (UniqueConstraint("case_id", "certificate_id"),)

    certificate_id: Mapped[int] = mapped_column(ForeignKey("certificates.id"))
    analysis_id: Mapped[int] = mapped_column(ForeignKey("analyses.id"))
    """“No effect” holds only for the analysis that it was decided on."""
    outcome: Mapped[str]
    reason: Mapped[str]
    decided_by: Mapped[str]
    amendment_id: Mapped[int | None] = mapped_column(ForeignKey("calibrations.id"), index=True)


class CaseDocument(_OfCase):
    __tablename__ = "case_documents"
    noun = "document"

    name: Mapped[str]
    sha256: Mapped[str] = mapped_column(ForeignKey("files.sha256"))
    created_at: Mapped[datetime.datetime]
