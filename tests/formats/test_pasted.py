import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.formats.pasted import read_pasted
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.notation import parse_number


def numbers(text):
    return [
        [parse_number(cell) if cell else None for cell in row] for row in read_pasted(text).rows if any(row)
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
    assert read_pasted("\n0.06\n\n0.13\n\n").rows == [[""], ["0.06"], [""], ["0.13"]]


def test_plain_spaces_separate_numbers_and_other_spaces_group_digits():
    assert numbers("101 102 101") == [[101, 102, 101]]
    assert numbers("1\u00a0234,5\n1.5 × 10⁻³") == [[1234.5], [0.0015]]


def test_a_blank_stays_blank_and_an_ambiguous_number_stays_as_typed():
    assert read_pasted("1\t\t3\n\t1,234\t#N/A\n4\t5\t6").rows == [
        ["1", "", "3"],
        ["", "1,234", "#N/A"],
        ["4", "5", "6"],
    ]


def test_headings_give_name_unit_and_kind_of_uncertainty():
    table = read_pasted(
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
        read_pasted("Dear colleague,\nthe readings follow")
