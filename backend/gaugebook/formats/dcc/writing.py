"""A frozen record as a Digital Calibration Certificate. The same record always gives the same bytes."""

from lxml import etree

from gaugebook.formats.dcc.administration import add_administration
from gaugebook.formats.dcc.declarations import add_declarations
from gaugebook.formats.dcc.elements import NAMESPACES, ROOT, SI, add
from gaugebook.formats.dcc.runs import add_run
from gaugebook.formats.record import Record

SCHEMA_VERSION = "3.3.0"


def write_dcc(record: Record, record_sha256: str) -> bytes:
    root = etree.Element(ROOT, {"schemaVersion": SCHEMA_VERSION}, nsmap=NAMESPACES)
    administration, measurements = add(root, "administrativeData"), add(root, "measurementResults")
    add_administration(administration, record, record_sha256)
    for run in record.runs:
        add_run(measurements, record, run)
    units = {each.text or "" for each in measurements.iter(f"{{{SI}}}unit", f"{{{SI}}}unitXMLList")}
    add_declarations(
        add(administration, "statements"), record, sorted(each for each in units if each[0] == "|")
    )
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
