"""The outcome of the reference cases, as text and as the document that a laboratory files."""

import datetime
import math
import platform
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.metadata import version

from gaugebook import __version__
from gaugebook.formats.documents import document_pdf
from gaugebook.methods.catalogue import methods, plugins
from gaugebook.metrology.notation import write_plain
from gaugebook.validation.captions import caption
from gaugebook.validation.cases import BASES, Comparison, Outcome


def cells(comparison: Comparison) -> tuple[str, str, str]:
    """Expected, obtained and tolerance.

    What was obtained shows two digits more than the tolerance resolves.
    """
    expected, tolerance, obtained = (
        comparison.expectation.expected,
        comparison.expectation.tolerance,
        comparison.obtained,
    )
    if not isinstance(obtained, str):
        digits = math.ceil(math.log10(abs(obtained) / tolerance)) + 2 if obtained and tolerance else 12
        obtained = write_plain(obtained, significant_digits=min(15, max(2, digits)))
    return (
        expected if isinstance(expected, str) else write_plain(expected, significant_digits=15),
        obtained,
        write_plain(tolerance, significant_digits=3) if tolerance else "exact",
    )


def lines_of(outcome: Outcome) -> Iterator[str]:
    yield f"{outcome.case.id} ({outcome.case.method}): {outcome.case.source}"
    for each in outcome.comparisons:
        expected, obtained, tolerance = cells(each)
        yield (
            f"  {'ok    ' if each.passed else 'FAILED'} {each.name}: expected {expected}"
            f" ({BASES[each.expectation.basis]}),"
            f" obtained {obtained}, tolerance {tolerance}"
        )


def conclusion(outcomes: Sequence[Outcome]) -> str:
    passed, figures = sum(each.passed for each in outcomes), sum(len(each.comparisons) for each in outcomes)
    return f"{passed} of {len(outcomes)} cases agree with their references, in {figures} figures."


def report_pdf(outcomes: Sequence[Outcome], moment: datetime.datetime) -> bytes:
    releases = [f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Pint", "Pydantic")]
    libraries = ", ".join([*releases, *(plugin.release for plugin in plugins())])
    by_method = defaultdict(list)
    for outcome in outcomes:
        method = methods().get(outcome.case.method)
        by_method[method.title if method else outcome.case.method].append(outcome)
    return document_pdf(
        "validation.html",
        outcomes=outcomes,
        conclusion=conclusion(outcomes),
        by_method=by_method,
        caption=caption,
        cells=cells,
        moment=moment,
        software_version=__version__,
        platform=f"Python {platform.python_version()} on {platform.system()}"
        f" {platform.machine()}; {libraries}",
    )
