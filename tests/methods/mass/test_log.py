import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.formats.text_files import decode_text
from gaugebook.methods.mass.log import read_log
from gaugebook.methods.problems import InvalidInputError

LOG = """Mass comparison between Position A = Pos 1 and B = Pos 2.  2 ABBA cycles.
08:00:00 0.10000000 ( 1.00)  0.10100010 ( 1.00)  0.10100030 ( 1.00)  0.10000020 ( 1.00)  0.00100010
08:30:00 0.10000020 ( 1.00)  0.10100060 ( 1.00)  0.10100060 ( 1.00)  0.10000040 ( 1.00)  0.00100030
Result:   Mean = 0.00100020 g
Std.Dev. = 0.14 µg
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_any_encoding_and_line_end_reads_alike(encoding):
    [block] = read_log(decode_text(LOG.replace("\n", "\r\n").encode(encoding)))
    assert (block.mean, block.standard_deviation, block.disagreements) == (
        1.0002,
        pytest.approx(2**0.5 * 1e-4),
        [],
    )


@pytest.mark.parametrize(
    ("old", "new", "flag"),
    [
        ("0.00100020 g", "0.00100023 g", "line 4 prints a mean"),
        ("0.14", "0.24", "line 5"),
        ("2 ABBA", "3 ABBA", "announces 3"),
    ],
)
def test_a_footer_that_disagrees_is_flagged(old, new, flag):
    [disagreement] = read_log(LOG.replace(old, new))[0].disagreements
    assert flag in disagreement


def test_a_broken_line_is_named():
    with pytest.raises(InvalidInputError, match="line 3 cannot be read"):
        read_log(LOG.replace("0.10000040", "0.1OOO0040"))


@given(st.integers(0, len(LOG)), st.integers(0, 30), st.text(max_size=5))
def test_damage_is_refused_flagged_or_harmless(start, length, text):
    try:
        blocks = read_log(LOG[:start] + text + LOG[start + length :])
    except InvalidInputError:
        return
    assert all(block.disagreements or block.mean == pytest.approx(1.0002, abs=2e-5) for block in blocks)
