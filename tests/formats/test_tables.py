import datetime
import io
import zipfile
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaugebook.formats.tables import limits
from gaugebook.formats.tables.dates import date_orders, read_date
from gaugebook.formats.tables.numbers import decimal_marks, read_number
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.sheets import read_sheet
from gaugebook.formats.tables.writing import write_table
from gaugebook.formats.text_files import decode
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.notation import raised
from tests.support.spreadsheets import as_ods, as_xls, as_xlsx


def cells(content, **options):
    return read_sheet(content, ReadingOptions(**options)).rows


def read_or_asked(read, cell, settled):
    try:
        return read(cell, settled)
    except ValueError as error:
        if "could be" in str(error):
            return None
        raise


@given(
    st.lists(
        st.decimals(-(10**9), 10**9, places=3) | st.integers(-(10**7), 10**7).map(Decimal),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([(".", ""), (".", ","), (".", "'"), (".", " "), (",", ""), (",", "."), (",", "\u00a0")]),
    st.sampled_from(["plain", "e", "times"]),
    st.sampled_from("-−–"),
)
def test_a_number_reads_back_from_any_spelling_or_is_asked_about(values, style, notation, minus):
    mark, gap = style

    def spelled(value):
        digits, _, power = (f"{value:,f}" if notation == "plain" else f"{value:e}").partition("e")
        tail = {"plain": "", "e": f"E{power}", "times": f" × 10{raised(int(power or 0))}"}[notation]
        return digits.translate({ord(","): gap, ord("."): mark, ord("-"): minus}) + tail

    column = list(map(spelled, values))
    found = decimal_marks({0: column}, "comma" if mark == "." else "semicolon", None)[0]
    for cell, value in zip(column, values, strict=True):
        assert Decimal(read_number(cell, {mark}).text) == value
        number = read_or_asked(read_number, cell, found)
        assert number is None or Decimal(number.text) == value


@given(
    st.lists(st.dates(datetime.date(1970, 1, 1), datetime.date(2068, 12, 31)), min_size=1, max_size=4),
    st.sampled_from(
        [
            *(
                ("dmy", each)
                for each in ("%d/%m/%Y", "%d.%m.%y", "%d-%m-%y", "%d %B %Y", "%d-%b-%y", "serial")
            ),
            *(("mdy", each) for each in ("%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y 10:30 AM", "%b %d, %Y")),
            *(("ymd", each) for each in ("%Y-%m-%d", "%Y%m%d", "%y-%m-%d")),
        ]
    ),
)
def test_a_date_reads_back_from_any_spelling_or_is_asked_about(days, style):
    order, pattern = style
    serial = [float((day - datetime.date(1899, 12, 30)).days) for day in days]
    column = serial if pattern == "serial" else [day.strftime(pattern) for day in days]
    found = date_orders({0: column}, None)[0]

    for cell, day in zip(column, days, strict=True):
        assert read_date(cell, {order}) == day
        assert read_or_asked(read_date, cell, found) in (None, day)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@settings(max_examples=25)
@given(st.lists(st.text("=+-@'\",;1a", min_size=1, max_size=5), min_size=1, max_size=20))
def test_written_text_reads_back(file_format, texts):
    content = write_table(["a", "b"], [[each, "x"] for each in texts], file_format)

    assert [row[0] for row in cells(content, separator="comma")[1:]] == texts


def test_text_that_starts_like_a_formula_stays_text():
    row = ["=1+1", "@A1", -0.1 - 0.2, True, datetime.date(2026, 3, 4), None]
    written = openpyxl.load_workbook(io.BytesIO(write_table(list("abcdef"), [row], "xlsx"))).active[2]

    assert [each.data_type for each in written[:5]] == ["s", "s", "n", "b", "d"]
    assert written[2].value == -0.1 - 0.2
    assert write_table(["a"], [row], "csv").endswith(b"'=1+1,'@A1,-0.30000000000000004,TRUE,2026-03-04,\r\n")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("t / °C\n20", "cp1252"),
        ("Prüfgerät;Größe;Señor;“A”", "cp1252"),
        ("Name\nВакуумметр\nГиря 1 кг", "cp1251"),
        ("名称,制造商\n真空计,示例仪器有限公司\n标准砝码,测量设备", "gb18030"),
    ],
)
def test_code_pages(text, encoding):
    assert decode(text.encode(encoding)) == (text, encoding)


@pytest.mark.parametrize(("text", "encoding"), [("Urządzenie", "cp1250"), ("Prüfgerät", "cp850")])
def test_a_code_page_that_is_not_western_is_asked_for(text, encoding):
    with pytest.raises(InvalidInputError, match="choose the encoding"):
        cells(text.encode(encoding))
    assert cells(text.encode(encoding), encoding=encoding) == [[text]]


def test_an_ods_cell_is_read_as_it_is_shown_where_its_value_would_mislead():
    row = [
        None,
        ("percentage", 0.005, "1%"),
        ("float", 417, "00417"),
        ("float", 0, "#DIV/0!"),
        ("float", 1.25, "1"),
    ]

    assert cells(as_ods([[], row])) == [[], ["", "0.5 %", "00417", "#DIV/0!", 1.25]]


def zipped(name, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as opened:
        opened.writestr(name, content)
    return archive.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"1" * (limits.LARGEST_FILE + 1), "larger than 20 MiB"),
        (lambda: b"a,b\n" * 101_000, "more than 100000 rows"),
        (lambda: b"a," * 600, "more than 500 columns"),
        (lambda: zipped("xl/worksheets/a.xml", "<row><c><v>1</v></c></row>" * 101_000), "100000 rows"),
        (lambda: as_ods([[1]], repeats=10**6), "more than 100000 rows"),
        (lambda: as_xlsx([[1]])[:-40], "damaged"),
        (lambda: as_xls([[1]])[:600], "damaged"),
        (lambda: zipped("word/document.xml", "<a/>"), "no spreadsheet"),
        (lambda: bytes(range(256)), "not a text file"),
        (lambda: b"<html><table>", "web page"),
        (lambda: b'a,b\n1,"2\n3,4\n', "row 2 that is never closed"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(make, cause):
    with pytest.raises(InvalidInputError, match=cause):
        cells(make())


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_UNPACKED", 2**20)

    with pytest.raises(InvalidInputError, match="unpacks to more than 1 MiB"):
        cells(zipped("xl/workbook.xml", " " * 2**21))
