import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.formats.tables.cells import simplified
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.readings import read_readings
from gaugebook.formats.tables.sheets import as_text
from gaugebook.formats.tables.templates import readings_tables, template_headings
from gaugebook.formats.tables.writing import write_table
from gaugebook.methods.catalogue import methods
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.ultrasound.trace_text import read_trace
from gaugebook.metrology.notation import parse_number
from tests.support.spreadsheets import DATES, FORMS, NUMBERS, as_xlsx


def numbers(text):
    return [
        [parse_number(cell) if cell else None for cell in row] for row in read_readings(text).rows if any(row)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1.5\t2.125\n30\t4e-3\n",
        "1,5\t2,125\r\n30\t4e-3",
        "\ufeffRun 7\n\na;b\n1,5;2,125\n;\n30;4E-03\n",
        "a,b\n1.5,2.125\n30,0.004",
        '"a","b"\r"1,5","2,125"\r"30","0,004"',
        "1.5, 2.125\n30, 0.004",
        " 1.5   2.125\n 30  0.004",
        "1,5 2,125\n30 0,004",
        "1.5\t2.125\t\t\n30\t4 × 10⁻³\t\t",
    ],
)
def test_one_table_in_many_spellings(text):
    assert numbers(text) == [[1.5, 2.125], [30, 0.004]]


def test_a_column_of_decimal_commas_is_one_column():
    assert numbers("1,5\n2,125") == [[1.5], [2.125]]


def test_an_empty_cell_in_a_column_holds_its_place():
    assert read_readings("\n0.06\n\n0.13\n\n").rows == [[""], ["0.06"], [""], ["0.13"]]


def test_plain_spaces_separate_numbers_and_other_spaces_group_digits():
    assert numbers("101 102 101") == [[101, 102, 101]]
    assert numbers("1\u00a0234,5\n1.5 × 10⁻³") == [[1234.5], [0.0015]]


def test_a_blank_stays_blank_and_an_ambiguous_number_stays_as_typed():
    assert read_readings("1\t\t3\n\t1,234\t#N/A\n4\t5\t6").rows == [
        ["1", "", "3"],
        ["", "1,234", "#N/A"],
        ["4", "5", "6"],
    ]


def test_headings_give_name_unit_and_kind_of_uncertainty():
    table = read_readings(
        "Bench 2\np_cal / mbar\tU(p_cal) / mbar\tIndication (Torr)\tu(e)\tDCR [1/s]\n1\t2\t3\t4\t5"
    )

    assert table.skipped == ["Bench 2"]
    assert [(each.name, each.unit, each.uncertainty) for each in table.headings] == [
        ("p_cal", "mbar", None),
        ("p_cal", "mbar", "U"),
        ("Indication", "Torr", None),
        ("e", None, "u"),
        ("DCR", "1/s", None),
    ]


@given(
    st.lists(st.lists(st.floats(-1e9, 1e9), min_size=3, max_size=3), min_size=1, max_size=5),
    st.sampled_from([("\t", "."), ("\t", ","), (";", ","), (",", ".")]),
)
def test_any_table_of_numbers_reads_back(rows, style):
    delimiter, mark = style
    text = "\n".join(delimiter.join(f"{each:.17e}".replace(".", mark) for each in row) for row in rows)

    assert numbers(text) == rows


def test_text_without_numbers_is_refused():
    with pytest.raises(InvalidInputError, match="no row of numbers"):
        read_readings("Dear colleague,\nthe readings follow")


TABLE = [["p / mbar", "Mass / mg", "t / °C"], [1.5, 1234.5, 20.25], [0.002, -7.0, 21.0], [30.0, None, 22.5]]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_file_gives_the_same_readings(form):
    content = FORMS[form](TABLE)
    table = read_readings(content)

    assert numbers(content) == TABLE[1:]
    assert [(each.name.lower(), each.unit) for each in table.headings] == [
        ("p", "mbar"),
        ("mass", "mg"),
        ("t", "°C"),
    ]
    assert table.questions == []


@pytest.mark.parametrize("spelled", NUMBERS)
def test_spellings_of_a_number(spelled):
    assert numbers(f"a\tb\n{spelled}\t7") == [[NUMBERS[spelled], 7]]


@pytest.mark.parametrize(
    "spelled", [each for each in DATES if not each.replace(",", "").isdigit() and ":" not in each]
)
def test_spellings_of_a_date(spelled):
    assert read_readings(f"Date\tMass\n{spelled}\t7").rows == [["2024-03-04", "7"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\tb\n1,234\t1\n2,5\t1", 1.234),
        ("a\tb\n1,234\t1\n2.5\t1", 1234),
        ("a\tb\n1.234\t1\n2.000,5\t1", 1234),
        ("a\tb\n1.234\t1", 1.234),
        ("a;b\n1.234;0,5", 1234),
        ('a,b\n"1,234",0.5', 1234),
    ],
)
def test_the_rest_of_the_column_settles_a_doubt(text, expected):
    assert numbers(text)[0][0] == expected


@pytest.mark.parametrize("text", ["a\tb\n1,234\t1", "a;b\n1.234;1", "a\tb\n1.234\t0,5", "a\tb\n1,234\t0.5"])
def test_what_nothing_settles_is_asked_about(text):
    (question,) = read_readings(text).questions

    assert question.message.startswith("row 2, column A (a): ")
    assert "1.234 or 1234" in question.message
    assert read_readings(text, ReadingOptions(decimal_mark="comma")).questions == []


def test_cells_in_several_units_come_in_one():
    table = read_readings("1,5 mbar\n20 Pa")

    assert (table.headings[0].unit, table.rows) == ("mbar", [["1.5"], ["0.2"]])
    assert "has no unit" in read_readings("1 mbar\n20 Pa\n3").questions[0].message


def test_capitals_are_read_only_where_one_unit_fits():
    headings = read_readings("P / MBAR\tP / MPA\tP / MPa\tP (psig)\n1\t2\t3\t4").headings

    assert [each.unit for each in headings] == ["mbar", "MPA", "MPa", "psig"]


@pytest.mark.parametrize("first", ["#N/A,#N/A", "1.O,2", "overload,#DIV/0!"])
def test_a_spoiled_first_row_is_not_taken_for_the_headings(first):
    table = read_readings(f"a,b\n{first}\n3,4")

    assert ([each.name for each in table.headings], table.rows[0]) == (["a", "b"], first.split(","))


def test_a_spoiled_first_reading_does_not_cost_a_column_its_unit():
    table = read_readings("p / mbar\noverload\n1.5")

    assert (table.headings[0].unit, table.rows) == ("mbar", [["overload"], ["1.5"]])


def test_a_row_of_dashes_says_that_there_are_no_units():
    assert [each.name for each in read_readings("a,b\n-,-\n1,2").headings] == ["a", "b"]


def test_a_workbook_keeps_its_errors_and_its_percentages():
    table = read_readings(
        as_xlsx([["a", "e"], [1, 0.005], ["#DIV/0!", 0.01234]], {"B2": "0.0%", "B3": "0.0%"})
    )

    assert (table.headings[1].unit, table.rows) == ("%", [["1", "0.5"], ["#DIV/0!", "1.2340"]])


def test_a_trace_in_a_workbook_reads_as_its_text_does():
    samples = read_trace(as_text(as_xlsx([["t / s", "m / mg"], [0, 1e-5], [0.5, 35.25]])), "mg", None)

    assert (samples.times.tolist(), samples.readings.tolist()) == ([0, 0.5], [1e-5, 35.25])


def test_every_template_names_its_columns_so_that_they_are_known_again():
    for method in methods().values():
        for table in readings_tables(method.inputs).values():
            headings = template_headings(table)
            known = {(simplified(each.about.label), each.about.unit) for each in table.children or [table]}
            for each in read_readings(write_table(headings, [[1.5] * len(headings)], "csv")).headings:
                names = {simplified(each.name), simplified(each.name).rstrip("0123456789")}
                assert each.name == "k" or known & {(name, each.unit or "") for name in names}, each
