"""One table, saved in each of the ways that people save it."""

import csv
import datetime
import io

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


def as_csv(rows, separator=",", encoding="utf-8", mark="."):
    text = io.StringIO()
    spelled = (
        [str(each).replace(".", mark) if isinstance(each, float) else each for each in row] for row in rows
    )
    csv.writer(text, delimiter=separator).writerows(spelled)
    return text.getvalue().encode(encoding)


def _saved(save):
    content = io.BytesIO()
    save(content)
    return content.getvalue()


def as_xlsx(rows, formats=None, cover=False):
    workbook = openpyxl.Workbook()
    sheet = workbook.create_sheet("Data") if cover else workbook.active
    if cover:
        workbook.active["A1"] = "Kept by the laboratory"
    for row in rows:
        sheet.append(row)
    for address, style in (formats or {}).items():
        sheet[address].number_format = style
    return _saved(workbook.save)


def as_xls(rows):
    workbook, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    sheet = workbook.add_sheet("Data")
    for number, row in enumerate(rows):
        for index, value in enumerate(row):
            sheet.write(number, index, value, *[dated] * isinstance(value, datetime.date))
    return _saved(workbook.save)


def as_ods(rows, repeats=1):
    """A cell can also be its type, its value and how it is shown."""

    def cell(value):
        if isinstance(value, tuple):
            kind, number, text = value
            made = TableCell(valuetype=kind, value=number)
            made.addElement(P(text=text))
            return made
        if isinstance(value, datetime.date):
            return TableCell(valuetype="date", datevalue=value.isoformat())
        if isinstance(value, int | float):
            return TableCell(valuetype="float", value=value)
        made = TableCell(valuetype="string") if value else TableCell()
        if value:
            made.addElement(P(text=value))
        return made

    document, table = OpenDocumentSpreadsheet(), Table(name="Data")
    for row in rows:
        table.addElement(line := TableRow(numberrowsrepeated=repeats))
        for value in row or [None]:
            line.addElement(cell(value))
    document.spreadsheet.addElement(table)
    return _saved(document.write)


def _cased(rows, change):
    return [[f" {change(each)} " for each in rows[0]], *rows[1:]]


FORMS = {
    "csv": as_csv,
    "tsv": lambda rows: as_csv(rows, "\t"),
    "xlsx": as_xlsx,
    "xlsx behind a cover sheet": lambda rows: as_xlsx(rows, cover=True),
    "xls": as_xls,
    "ods": as_ods,
    "UTF-8 with a mark": lambda rows: as_csv(rows, encoding="utf-8-sig"),
    "UTF-16": lambda rows: as_csv(rows, "\t", "utf-16"),
    "UTF-16 without a mark": lambda rows: as_csv(rows, "\t", "utf-16-be"),
    "Windows-1252": lambda rows: as_csv(rows, encoding="cp1252"),
    "semicolons and decimal commas": lambda rows: as_csv(rows, ";", mark=","),
    "quoted decimal commas": lambda rows: as_csv(rows, mark=","),
    "a declared separator": lambda rows: b"sep=|\r\n" + as_csv(rows, "|"),
    "capitals and stray spaces": lambda rows: as_csv(_cased(rows, str.upper)),
    "title rows": lambda rows: as_csv([["Bench 2, north"], ["Temperature", 23], [], *rows]),
    "title rows in a workbook": lambda rows: as_ods([[None, "Bench 2"], [], *([None, *row] for row in rows)]),
    "empty rows": lambda rows: as_csv([rows[0], [], rows[1], [""] * len(rows[0]), *rows[2:], []]),
    "repeated headings": lambda rows: as_csv([*rows[:2], rows[0], *rows[2:]]),
    "a total": lambda rows: as_xlsx([*rows, ["Total", 12]]),
    "units in brackets": lambda rows: as_csv(
        _cased(rows, lambda each: each.replace(" / ", " (") + ")" * (" / " in each))
    ),
    "a row of units": lambda rows: as_csv(
        [*zip(*(each.partition(" / ")[::2] for each in rows[0]), strict=True), *rows[1:]]
    ),
    "units in cells": lambda rows: as_csv(
        [
            [each.partition(" / ")[0] for each in rows[0]],
            *(
                [
                    f"{value} {heading.partition(' / ')[2]}" if value is not None else None
                    for heading, value in zip(rows[0], row, strict=True)
                ]
                for row in rows[1:]
            ),
        ]
    ),
}

NUMBERS = {
    "1,5e-3": 0.0015,
    "1.5E−3": 0.0015,
    "1.5×10⁻³": 0.0015,
    "1,5 x 10^-3": 0.0015,
    "−2,5": -2.5,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "1 234,5": 1234.5,
    "1\u202f234.5": 1234.5,
    "1'234.5": 1234.5,
    "1,234,567": 1234567,
    "1.234.567": 1234567,
    "0,125": 0.125,
}
DATES = (
    *("2024-03-04", "2024/3/4", "04.03.2024", "4.3.24", "4 March 2024", "04-MAR-24", "March 4th, 2024"),
    *("4. März 2024", "20240304", "2024-03-04T09:30:00Z", "2024年3月4日", "45355", "45355,5"),
)
