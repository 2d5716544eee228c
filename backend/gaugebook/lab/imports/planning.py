"""From a file to what an import would do. Nothing is written."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from sqlalchemy import func, select

from gaugebook.formats.tables.cells import column_letter, text_of
from gaugebook.formats.tables.records import read_records
from gaugebook.formats.text_files import ENCODINGS
from gaugebook.lab.audit.tables import AuditEntry
from gaugebook.lab.imports.calibrations import CalibrationImporter
from gaugebook.lab.imports.customers import CustomerImporter
from gaugebook.lab.imports.equipment import EquipmentImporter
from gaugebook.lab.imports.fields import Vocabulary
from gaugebook.lab.imports.importer import Importer
from gaugebook.lab.imports.rows import MappedTable
from gaugebook.lab.imports.schemas import (
    ImportColumnView,
    ImportOptions,
    ImportOutcome,
    ImportPreview,
    ImportRowView,
    KindName,
)
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Work
from gaugebook.methods.problems import InvalidInputError

IMPORTERS: dict[KindName, type[Importer]] = {
    "equipment": EquipmentImporter,
    "customers": CustomerImporter,
    "calibrations": CalibrationImporter,
}
_MOST_PROBLEMS, _MOST_NOTES = 100, 30


@cache
def vocabulary_of(kind: KindName) -> Vocabulary:
    return Vocabulary(IMPORTERS[kind].fields())


def last_change(work: Work) -> int | None:
    """Of the records that a plan rests on."""
    subjects = AuditEntry.subject.in_(("equipment", "customers", "external_certificates"))
    return work.session.scalar(select(func.max(AuditEntry.id)).where(subjects))


@dataclass(frozen=True)
class Plan:
    table: MappedTable
    importer: Importer
    last_change: int | None

    def outcome(self) -> ImportOutcome:
        in_order = sorted(self.table.problems, key=lambda each: each[0])
        problems = [*self.table.table.problems, *(problem for _, problem in in_order)]
        counts = Counter(entry.action for entry in self.importer.entries if not entry.row.faulty)
        notes = list(self._notes())
        return ImportOutcome(
            created=counts["create"],
            updated=counts["update"],
            unchanged=counts["keep"],
            notes=notes[:_MOST_NOTES]
            + [f"And {len(notes) - _MOST_NOTES} more."] * (len(notes) > _MOST_NOTES),
            problems=problems[:_MOST_PROBLEMS],
            problem_count=len(problems),
        )

    def _notes(self) -> Iterator[str]:
        table = self.table.table
        if (encoding := table.dialect.encoding) and not encoding.startswith("utf"):
            yield f"The text is read as {ENCODINGS[encoding]}. If letters look wrong, choose the encoding."
        if table.dialect.caution:
            yield table.dialect.caution
        if len(table.dialect.sheets) > 1:
            yield f"Only the sheet “{table.dialect.sheet}” is read."
        unread = [each for each in self._columns() if each.field is None and each.examples]
        if unread:
            yield f"Columns left out: {', '.join(each.heading or each.letter for each in unread)}."
        if table.skipped:
            yield f"Not read as records: {'; '.join(table.skipped[:10])}."
        for remark, rows in sorted(self.table.notes.items(), key=lambda note: note[0].endswith("customer")):
            listed = ", ".join(map(str, rows[:3])) + (f" and {len(rows) - 3} more" if rows[3:] else "")
            yield f"{remark} (row{'s' * (len(rows) > 1)} {listed})."

    def _columns(self) -> Iterator[ImportColumnView]:
        table = self.table.table
        for index, heading in enumerate(table.headings):
            cells = (row[index] for row in table.rows.values() if row[index] != "")
            name = self.table.mapping.get(index)
            yield ImportColumnView(
                number=index + 1,
                letter=column_letter(index),
                heading=heading.text,
                unit=self.table.units.get(name or ""),
                field=name,
                examples=[text_of(cell)[:60] for cell in islice(cells, 3)],
            )

    def preview(self, most_rows: int | None) -> ImportPreview:
        sound = (entry for entry in self.importer.entries if not entry.row.faulty)
        return ImportPreview(
            **dict(self.outcome()),
            dialect=self.table.table.dialect,
            heading_row=self.table.table.heading_row,
            columns=[each for each in self._columns() if each.heading or each.examples],
            rows=[
                ImportRowView(
                    row=each.row.number,
                    action=each.action,
                    values=each.values,
                    shown=self.importer.shown(each, self.table.fields),
                )
                for each in islice(sound, most_rows)
            ],
        )


def read_table(kind: KindName, content: bytes, options: ImportOptions) -> MappedTable:
    vocabulary, most = vocabulary_of(kind), IMPORTERS[kind].most_rows
    table = read_records(content, options, vocabulary.score)
    if len(table.rows) > most:
        raise InvalidInputError.at("file", f"has more than {most} rows: split it")
    if not table.rows:
        raise InvalidInputError.at("file", f"has no rows below its headings in row {table.heading_row}")
    return MappedTable(table, vocabulary, options)


def make_plan(work: Work, kind: KindName, content: bytes, options: ImportOptions, progress: Progress) -> Plan:
    progress(0.0, "Reading the file")
    table, importer = read_table(kind, content, options), IMPORTERS[kind](work)
    count = len(table.table.rows)
    # Under wrong headings, every row would only repeat the same complaint.
    for index, row in enumerate([] if table.problems else table.rows()):
        if index % 200 == 0:
            progress(0.1 + 0.4 * index / count, f"Checking {count} rows")
        importer.read(row)
    importer.settle()
    return Plan(table, importer, last_change(work))
