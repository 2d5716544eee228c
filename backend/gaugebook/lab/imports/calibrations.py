"""Past calibrations. With an uncertainty they become external certificates, and without one, history."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select

from gaugebook.formats.chain import ROUTES
from gaugebook.lab.due_dates.scheduling import reschedule
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.external_certificates.operations import add_external_certificate
from gaugebook.lab.external_certificates.schemas import ExternalCertificateData
from gaugebook.lab.external_certificates.tables import ExternalCertificate
from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.imports import equipment_rows, statements
from gaugebook.lab.imports.declared import UNCERTAINTY_FIELDS
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.importer import Entry, Importer, present
from gaugebook.lab.imports.rows import Row
from gaugebook.lab.imports.schemas import OUTCOMES, Action, PastCalibrationData
from gaugebook.lab.imports.tables import Import, PastCalibration
from gaugebook.lab.laboratory import Work
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.lab.views import assign
from gaugebook.methods.catalogue import statements as statement_kinds
from gaugebook.methods.fields import FieldSpec
from gaugebook.methods.statements import Statement

_OUTCOME_WORDS = {"ok": "pass", "intolerance": "pass", "nok": "fail", "outoftolerance": "fail"}
_OF_THE_CERTIFICATE = ("calibrated_on", "valid_until", "route", "evidence")
_STAND_IN = Upload(name="file", content_base64="IA==")
"""The import's own file is stored once, for all of its certificates."""


@dataclass
class _Calibration:
    """The rows of one certificate, or of one entry in an item's history."""

    entries: list[Entry] = field(default_factory=list)
    results: dict[tuple[int, type[Statement]], list[Entry]] = field(default_factory=dict)

    def shared(self, *names: str) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for entry in self.entries:
            for name in entry.values.keys() & set(names):
                if values.setdefault(name, entry.values[name]) != entry.values[name]:
                    entry.row.fault(
                        name, f"differs from row {self.entries[0].row.number} of the same calibration"
                    )
        return values

    def decide(self, action: Action) -> None:
        for entry in self.entries:
            entry.action = action


class CalibrationImporter(Importer):
    title = "Past calibrations"
    summary = "With U and k, rows become external certificates. Without, they are history with a due date."
    most_rows = 3000
    template = (
        (
            *("Asset number", "Date", "Valid until", "Issued by", "Certificate number", "Route", "Outcome"),
            *("Basis", "Deviation / mg", "U / mg", "k", "Remarks"),
        ),
        (
            *("W-001", "2024-11-05", None, "Fictional Institute of Metrology", "FIM-1001"),
            *("national-institute", None, "conventional", 0.12, 0.08, 2, None),
        ),
        (
            *("VG-001", "2025-03-31", "2026-03-31", "Imaginary Instruments", "II-77"),
            *(None, "pass", None, None, None, None, "Works certificate"),
        ),
    )

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        wanted = (Equipment.id, Equipment.asset_number, Equipment.serial_number, Equipment.kind)
        rows = work.session.execute(select(*wanted, Equipment.properties)).mappings()
        self._equipment: dict[int, Mapping[Any, Any]] = {row["id"]: row for row in rows}
        self._named: dict[tuple[str, str], list[int]] = defaultdict(list)
        for each in self._equipment.values():
            for name in ("asset_number", "serial_number"):
                self._named[name, each[name].casefold()].append(each["id"])
        self._stored_history = {
            (row["equipment_id"], row["calibrated_on"], row["number"]): row
            for row in work.session.execute(select(PastCalibration.__table__)).mappings()
        }
        self._stored_certificates = _stored_certificates(work)
        self._certificates: dict[tuple[str, str], _Calibration] = defaultdict(_Calibration)
        self._history: dict[tuple[Any, ...], _Calibration] = defaultdict(_Calibration)
        self._new_certificates: list[ExternalCertificateData] = []
        self._new_history: list[tuple[int | None, int, dict[str, Any]]] = []

    @classmethod
    def fields(cls) -> Iterator[ImportField]:
        yield from (equipment_rows.ASSET_NUMBER, equipment_rows.SERIAL_NUMBER)
        dates = "date of calibration,calibration date,cal date,calibrated,last calibrated,datum"
        yield ImportField("calibrated_on", "Date", dates, holds="date", required=True)
        yield ImportField("valid_until", "Valid until", equipment_rows.DUE, holds="date")
        yield ImportField("issuer", "Issued by", equipment_rows.ISSUER)
        yield ImportField("number", "Certificate number", equipment_rows.CERTIFICATE)
        yield ImportField("route", "Route", "route to the SI", choices=ROUTES)
        yield ImportField("evidence", "Evidence of competence")
        yield ImportField("outcome", "Outcome", "verdict,pass/fail,result", choices=OUTCOMES)
        yield ImportField("remarks", "Remarks", "notes,note,comments,comment")
        titles = {kind: each.title for kind, each in statement_kinds().items()}
        yield ImportField("statement", "Statement", choices=titles, is_common=False)
        yield from (*UNCERTAINTY_FIELDS, *statements.result_fields().values())

    def read(self, row: Row) -> None:
        item = self._item(row)
        data = row.validated(
            PastCalibrationData,
            {
                "calibrated_on": row.past_date("calibrated_on", self.today),
                "valid_until": row.date("valid_until"),
                "issuer": row.text("issuer"),
                "number": row.identifier("number"),
                "outcome": row.choice("outcome", None, **_OUTCOME_WORDS),
                "remarks": row.text("remarks"),
            },
        )
        if item is None or data is None:
            return
        entry = Entry(row, {"asset_number": item["asset_number"], **data.model_dump(exclude_defaults=True)})
        self.entries.append(entry)
        if statements.states_uncertainty(row) and data.outcome != "fail":
            self._read_certified(entry, item)
            return
        if statements.states_uncertainty(row):
            row.note("A failed calibration is kept as history, and cannot serve as a reference")
        else:
            row.note("A calibration without U is kept as history, and cannot serve as a reference")
        if remarks := "; ".join(filter(None, (data.remarks, *_results_as_text(row)))):
            entry.values["remarks"] = remarks
        self._history[item["id"], data.calibrated_on, data.number].entries.append(entry)

    def _item(self, row: Row) -> Mapping[Any, Any] | None:
        name = (
            "serial_number"
            if "serial_number" in row.cells and "asset_number" not in row.cells
            else "asset_number"
        )
        text = row.identifier(name)
        found = (
            [self._equipment[each] for each in self._named.get((name, text.casefold()), [])] if text else []
        )
        found = [each for each in found if each[name] == text] or found
        if text is None:
            row.fault(name, "is required")
        elif not found:
            row.fault(name, f"“{text}” is not in the register: import the equipment first")
        elif len(found) > 1:
            row.fault(name, "belongs to several items: give the asset number")
        elif found[0]["kind"] == "set":
            row.fault(name, "is a set, which takes its dates from its members: name those")
        else:
            return found[0]
        return None

    def _read_certified(self, entry: Entry, item: Mapping[Any, Any]) -> None:
        row, values = entry.row, entry.values
        values |= present(route=row.choice("route"), evidence=row.text("evidence"))
        if values.keys() & {"outcome", "remarks"}:
            row.note("An external certificate has no outcome or remarks, so these stay in the kept file")
        if statement := statements.choose_statement(row, item["kind"]):
            values |= {"statement": statement.kind_name(), "result": statements.read_result(row, statement)}
            certificate = self._certificates[values.get("issuer", ""), values.get("number", "")]
            certificate.entries.append(entry)
            certificate.results.setdefault((item["id"], statement), []).append(entry)

    def settle(self) -> None:
        certified = set()
        for (issuer, number), certificate in self._certificates.items():
            self._settle_certificate(issuer, number, certificate)
            day = certificate.entries[0].values["calibrated_on"]
            certified |= {(item_id, day, number) for item_id, _ in certificate.results}
        for key, calibration in self._history.items():
            if key in certified:
                for entry in calibration.entries:
                    entry.row.fault("U", "is missing or the row has failed, unlike others of its certificate")
            self._settle_history(key, calibration)

    def _settle_certificate(self, issuer: str, number: str, certificate: _Calibration) -> None:
        items = []
        for (item_id, statement), entries in certificate.results.items():
            results = [(entry.row, entry.values["result"]) for entry in entries]
            document = statements.joined_statement(statement, results, self._equipment[item_id]["properties"])
            items.append({"equipment_id": item_id, "statement": document})
        first = certificate.entries[0].row
        values = certificate.shared(*_OF_THE_CERTIFICATE) | {"issuer": issuer, "number": number}
        if "route" not in values:
            first.fault("route", f"is required with a U: one of {', '.join(ROUTES)}")
        if (
            data := first.validated(ExternalCertificateData, values | {"file": _STAND_IN, "items": items})
        ) is None:
            return
        content = _content(data.calibrated_on, data.valid_until, data.route, items)
        stored = self._stored_certificates.get((issuer, number), [])
        if any(each == content for _, each in stored):
            certificate.decide("keep")
        elif any(not is_withdrawn for is_withdrawn, _ in stored):
            first.fault(
                "number", "is already entered for this issuer, with other values: withdraw that first"
            )
        else:
            self._new_certificates.append(data)

    def _settle_history(self, key: tuple[Any, ...], calibration: _Calibration) -> None:
        values = calibration.shared("calibrated_on", "valid_until", "issuer", "number")
        outcomes = {entry.values.get("outcome") for entry in calibration.entries}
        remarks = dict.fromkeys(
            entry.values["remarks"] for entry in calibration.entries if "remarks" in entry.values
        )
        values |= present(
            outcome=next((each for each in ("fail", "pass") if each in outcomes), None),
            remarks="\n".join(remarks) or None,
        )
        calibration.entries[0].row.validated(PastCalibrationData, values)
        # A register's "last calibrated" comes without a number, and is the same calibration.
        stored = self._stored_history.get(key)
        if stored is None and (key[0], key[1], "") not in self._history:
            stored = self._stored_history.pop((key[0], key[1], ""), None)
        if stored:
            values = {name: value for name, value in values.items() if value != stored[name]}
            calibration.decide("update" if values else "keep")
        if values:
            self._new_history.append((stored["id"] if stored else None, key[0], values))

    def declared(self, entry: Entry) -> tuple[dict[str, Any], Iterable[FieldSpec]]:
        if "result" not in entry.values:
            return {}, ()
        return entry.values["result"], statements.flat_fields(statement_kinds()[entry.values["statement"]])

    def write(self, work: Work, source: Import) -> None:
        for stored_id, item_id, values in self._new_history:
            if stored_id:
                assign(work.get(PastCalibration, stored_id), values)
            else:
                data = dict(PastCalibrationData(**values))
                work.session.add(PastCalibration(**data, equipment_id=item_id, import_id=source.id))
        changed = {item_id for _, item_id, _ in self._new_history}
        for certificate in self._new_certificates:
            add_external_certificate(work, certificate, source.file_name, source.file_sha256)
            changed |= {item.equipment_id for item in certificate.items}
        reschedule(work, *(work.get(Equipment, each) for each in sorted(changed)))


def _results_as_text(row: Row) -> Iterator[str]:
    for name in row.cells:
        if name in statements.result_fields() or name in ("U", "u", "k"):
            yield " ".join(filter(None, (f"{row.label(name)}:", row.line(name), row.unit(name))))


def _content(calibrated_on: object, valid_until: object, route: str, items: list[dict[str, Any]]) -> object:
    in_order = sorted(items, key=lambda item: (item["equipment_id"], item["statement"].get("kind", "")))
    return calibrated_on, valid_until, route, in_order


def _stored_certificates(work: Work) -> dict[tuple[str, str], list[tuple[bool, object]]]:
    """By issuer and number: whether each is withdrawn, and what it says."""
    items = defaultdict(list)
    source = CertifiedResult.external_certificate_id
    results = select(source, CertifiedResult.equipment_id, CertifiedResult.as_entered).where(
        source.is_not(None)
    )
    for certificate_id, equipment_id, statement in work.session.execute(results):
        items[certificate_id].append({"equipment_id": equipment_id, "statement": statement or {}})
    found = defaultdict(list)
    for each in work.session.scalars(select(ExternalCertificate)):
        content = _content(each.calibrated_on, each.valid_until, each.route, items[each.id])
        found[each.issuer, each.number].append((each.withdrawal_reason is not None, content))
    return dict(found)
