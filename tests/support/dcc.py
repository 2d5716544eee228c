"""Checks of a DCC against PTB's own tools, and against the PDF that it goes with."""

import functools
import re
import warnings
from decimal import Decimal

from lxml import etree

from tests.support.laboratory import upload
from tests.support.paper import pages_of, result_rows

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_PLAIN = r"-?\d+(?:\.\d+)?"
_GROUPED = r"(?<![\d.])\d{1,3}( \d{3}(?!\d))*(\.(\d{3} (?=\d{1,3}(?![\d.])))*\d+)?"
_POWER = r" ?× ?10([⁻⁰¹²³⁴-⁹]+)"


@functools.cache
def _compiled(path):
    return etree.XPath(path, namespaces=NAMESPACES, smart_strings=False)


def find(node, path):
    node = etree.fromstring(node) if isinstance(node, bytes) else node
    return _compiled(path)(node)


@functools.cache
def _validators():
    from dcclib.validation.schematron import SchematronValidator
    from dcclib.validation.xsd import SchemaVersion, XsdValidator

    return XsdValidator.from_version(SchemaVersion.v3_3_0), SchematronValidator.for_dcc()


def assert_valid_dcc(xml):
    """No error and no warning."""
    from dsi_unit import DsiUnit

    root, (schema, schematron) = etree.fromstring(xml), _validators()
    checked = schema.validate_tree(root)
    assert checked.is_valid, [each.message for each in checked.errors]

    # `is_valid` overlooks the errors among the successful reports.
    report = schematron.validate_tree(root)
    found = [*report.failed_assertions, *report.successful_reports]
    faults = [each.text for each in found if each.role != "information"]
    assert not faults, faults
    assert not find(root, "//si:*[contains(text(), 'NaN')]")

    identifiers = set(find(root, "//@id"))
    assert {each for listed in find(root, "//@refId") for each in listed.split()} <= identifiers
    units = {
        unit for listed in find(root, "//si:unit/text()|//si:unitXMLList/text()") for unit in listed.split()
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert [unit for unit in units if not DsiUnit(unit).valid] == []
    assert {unit for unit in units if unit[0] == "|"} == set(find(root, "//dcc:nonSIUnit/text()"))


def _written_out(number):
    return f"{Decimal(number):f}"


def _numbers(line):
    """Those of a printed line, in order, with their powers of ten multiplied out and every zero kept."""
    line = re.sub(r"(?<=\d),(?=\d)", ".", line.replace("\u202f", "").replace("−", "-"))
    # Poppler gives the gap in a group of digits as one space, and that between columns as more.
    line = re.sub(_GROUPED, lambda number: number[0].replace(" ", ""), line)
    line = re.sub(rf"\(({_PLAIN}) ± ({_PLAIN})\){_POWER}", r"\1 × 10\3 ± \2 × 10\3", line)
    return [
        _written_out(f"{digits}E{power.translate(_RAISED) or 0}")
        for digits, power in re.findall(rf"({_PLAIN})(?:{_POWER})?", line)
    ]


def _figures(quantity):
    """For each value of a quantity: the value, and its U and k if it has them."""
    printed = find(quantity, "si:real|si:realListXMLList|si:hybrid/*[last()]")
    parts = ["si:value|si:valueXMLList", "*/si:uncertainty|*/si:uncertaintyXMLList"]
    parts.append("*/si:coverageFactor|*/si:coverageFactorXMLList")
    columns = [each.text.split() for real in printed for part in parts for each in find(real, part)]
    if "gaugebook_nominalPlusDeviation" in quantity.get("refType", ""):
        # The PDF prints its U once, beside the deviation.
        columns = columns[:1]
    return [list(map(_written_out, row)) for row in zip(*columns, strict=True)]


def _is_printed(numbers, lines):
    return f" {' '.join(numbers)} " in lines


def assert_agrees(xml, pdf):
    """The PDF prints each result, condition and limit of the XML with the same digits, and no further row."""
    root, pages = etree.fromstring(xml), pages_of(pdf)
    lines = [_numbers(line) for page in pages for line in page.splitlines()]
    spaced = "\n".join(f" {' '.join(line)} " for line in lines)
    text = "".join("".join(pages).split())
    dates = "dcc:uniqueIdentifier|dcc:beginPerformanceDate|dcc:endPerformanceDate|dcc:issueDate"
    for element in find(find(root, "//dcc:coreData")[0], dates):
        assert "".join(element.text.split()) in text, element.text

    results = "//dcc:result[not(contains(@refType, 'gaugebook_statement'))]"
    for quantity in find(root, f"{results}//dcc:quantity|//dcc:influenceCondition//dcc:quantity"):
        meaning = quantity.get("refType", "")
        for figures in _figures(quantity) if meaning != "basic_nominalValue" else ():
            # A condition is printed without its k, a decided result too, and equal limits as one ±.
            is_result = find(quantity, "dcc:description and not(contains(dcc:name, ', no. '))")
            spellings = [figures if is_result else figures[:2]]
            spellings += [[figures[0].lstrip("-")]] if "LimitLower" in meaning else []
            name = find(quantity, "string(dcc:name/dcc:content)")
            assert any(_is_printed(each, spaced) for each in spellings), (name, figures)

    # A table of plain numbers is held to its rows too, so that no value can stand in another's place.
    for table in find(root, f"{results}/dcc:data/dcc:list[not(dcc:name)]"):
        for number, row in enumerate(zip(*map(_figures, find(table, "dcc:quantity")), strict=True), 1):
            expected = [str(number), *(each for figures in row for each in figures)]
            assert expected in lines, expected

    certified = [each for quantity in find(root, f"{results}//dcc:quantity") for each in _figures(quantity)]
    written = {each for figures in certified for each in figures}
    for page in pages:
        rows = {number for number, _ in result_rows(page)}
        for line in page.splitlines() if "Correlation coefficients" not in page else ():
            if re.fullmatch(r"\s*\d+\s+[\d−][\d\s.−×⁻⁰¹²³⁴-⁹]*\s\d\.\d\d\s*[#†]?\s*", line):
                number, *numbers = _numbers(line)
                assert int(number) not in rows or set(numbers) <= written, line


def send_dcc(caller, content):
    return caller.client.post("/api/v1/external-certificates/dcc", content=content, headers=caller.headers)


def enter_draft(lab, draft, content, equipment_id=None):
    """Confirms what was read, adding only what the file cannot say."""
    items = [
        {"equipment_id": each["equipment_id"] or equipment_id, "statement": each["statement"]}
        for each in draft["statements"]
    ]
    body = {name: draft[name] for name in ("issuer", "number", "calibrated_on", "valid_until")}
    body |= {"route": "national-institute", "file": upload(content, "dcc.xml"), "items": items}
    return lab.technician.post("/external-certificates", body)
