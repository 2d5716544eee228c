"""Writing a DCC. PTB's tools judge its form, and the PDF or a calculation here its numbers."""

import math
from decimal import ROUND_CEILING, Decimal

import pytest
from lxml import etree

from gaugebook.api.examples import EXAMPLES
from gaugebook.formats.dcc.figures import add_fact
from gaugebook.formats.dcc.mapping import map_statements
from gaugebook.formats.dcc.reading import read_dcc
from gaugebook.formats.dcc.units import from_dsi, to_dsi
from gaugebook.formats.dcc.writing import write_dcc
from gaugebook.formats.record import Amendment, Record, Run
from gaugebook.lab.database import Database
from gaugebook.lab.upgrading import migrate
from gaugebook.methods.catalogue import methods, statements
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.fields import quantities_in, walk
from gaugebook.methods.formula.examples import MULTIMETER
from tests.support.dcc import assert_agrees, assert_valid_dcc, enter_draft, find, send_dcc
from tests.support.laboratory import PASSWORD, Lab, slot, stated_points
from tests.support.weighing import MassLab

HASH = "ab" * 32
MARKUP = "<b>R&D</b> ]]> \\metre"


def record_of(lab, approved):
    answer = lab.technician.get(f"/certificates/{approved['certificate_id']}/record")
    return Record.model_validate(answer)


def texts(xml, path):
    return find(xml, f"{path}/text()")


def test_an_adjusted_gauge_partly_outside_the_scope(sqlite_lab):
    lab, entry = sqlite_lab, EXAMPLES["NewScopeEntry"]
    lab.admin.patch("/settings", {"accreditation": "Accredited as K-123"})
    lab.admin.post("/scope", entry | {"capability": entry["capability"] | {"upper": 20, "value": 0.01}})
    inputs = lab.inputs(lab.register(name=MARKUP)) | {"tolerance": {"upper": 0.12, "rule": "four-way"}}
    left = inputs | {"points": stated_points(3)}
    approved = lab.approved(inputs, inputs_after_adjustment=left, adjustment="Span trimmed.", remarks=MARKUP)
    record, pdf = record_of(lab, approved), lab.pdf(approved)

    xml = write_dcc(record, HASH)

    assert xml == write_dcc(record_of(lab, approved), HASH)
    assert_valid_dcc(xml)
    assert_agrees(xml, pdf)
    for digits, other in ((b">0.100 ", b">0.10 "), (b">0.051 ", b">0.050 "), (b">0.12 ", b">0.13 ")):
        with pytest.raises(AssertionError):
            assert_agrees(xml.replace(digits, other), pdf)
    assert texts(xml, "//dcc:status") == ["beforeAdjustment", "afterAdjustment"]
    assert texts(xml, "//dcc:item/dcc:name/*") == [MARKUP]
    assert "K-123" in texts(xml, "//*[@refType='gaugebook_accreditation']/dcc:declaration/*")[0]
    error = find(xml, "//*[@refType='gaugebook_relativeError']")[-1]
    # e = 0.1 %, and U(e) = 1.001 × √(0.04² + 0.03²/1.001²) % = 0.050 03 %, rounded up.
    assert texts(error, "si:*/si:valueXMLList") == ["0.100 0.100 0.100"]
    assert texts(error, ".//si:uncertaintyXMLList") == ["0.051 0.051 0.051"]
    assert texts(error, ".//dcc:conformityXMLList") == [" ".join(["conditionalPass"] * 3)]
    assert texts(error, ".//*[@refType='basic_acceptanceLimitUpper']//si:valueXMLList") == [
        "0.070 0.070 0.070"
    ]
    assert texts(error, ".//*[@refType='gaugebook_withinScope']/dcc:validXMLList") == ["true true false"]
    file_hash = lab.technician.get("/external-certificates/1")["file_sha256"]
    assert texts(xml, "//dcc:certificate/dcc:value") == [file_hash] * 2
    [imported] = map_statements(read_dcc(xml))
    assert len(imported.forms[0]["points"]) == 3

    amendment = Amendment(
        replaces="C-1",
        replaced_issued_on="2026-01-02",
        replaced_sha256="cd" * 32,
        reason="A slip",
        changes=[],
    )
    amended = write_dcc(record.model_copy(update={"amendment": amendment, "remarks": "\uffff"}), HASH)
    assert_valid_dcc(amended)
    assert texts(amended, "//dcc:reportAmendedSubstituted/*") == ["substituted", "C-1"]
    assert texts(amended, "//dcc:previousReport/dcc:value") == ["cd" * 32]
    assert "replaces C-1" in read_dcc(amended).heading.notes[0]


def test_a_value_beside_the_results_has_its_own_coverage_factor():
    evaluation = methods()["srg-method-b"].evaluate(methods()["srg-method-b"].example())

    def coverage(**fields):
        parent = etree.Element("data")
        add_fact(parent, "Frequency", Fact(value=1.9, U=0.012, unit="MHz", **fields), evaluation, "up")
        return texts(parent, ".//si:expandedUnc/*")

    assert coverage() == ["0.012", "2.00", "0.95"]
    assert coverage(k=1) == ["0.012", "1.00", "0.68"]


def test_a_laboratory_without_a_country_is_told_before_issue(sqlite_lab):
    assert "ISO 3166" in sqlite_lab.admin.faults("PATCH", "/settings", {"country": "UK"})["country"]
    sqlite_lab.admin.patch("/settings", {"country": ""})

    submitted = sqlite_lab.submitted()

    approval = (f"/calibrations/{submitted['id']}/approve", {"password": PASSWORD})
    assert "has no country" in sqlite_lab.approver.faults("POST", *approval)["acknowledged"]
    xml = write_dcc(record_of(sqlite_lab, sqlite_lab.approve(submitted)), HASH)
    assert texts(xml, "//dcc:countryCodeISO3166_1") == ["ZZ"]


def test_weights_go_from_one_laboratory_to_another(sqlite_lab, tmp_path):
    def weight(lab, serial_number):
        properties = {"nominal_value": 1000, "density": 8000}
        return lab.register("weight", serial_number=serial_number, properties=properties)

    mass = MassLab(sqlite_lab)
    differences = [(1, 0.5), (1, 0.51), (1, 0.52), (2, 0.2), (2, 0.21), (2, 0.22)]
    cycles = [
        {"comparison": pair, "readings": {"observations": [0, each, each, 0]}} for pair, each in differences
    ]
    approved = mass.approved([weight(sqlite_lab, "A"), weight(sqlite_lab, "B")], [mass.reference()], cycles)
    xml = write_dcc(record_of(sqlite_lab, approved), HASH)
    assert_valid_dcc(xml)
    pdf = sqlite_lab.pdf(approved)
    assert_agrees(xml, pdf)
    assert texts(xml, "//dcc:countryCodeISO3166_1") == ["DE"]

    database = Database(f"sqlite:///{tmp_path}/other.sqlite3")
    migrate(database)
    other = Lab.in_process(database)
    second, first = weight(other, "B"), weight(other, "A")
    entered = enter_draft(other, send_dcc(other.technician, pdf).json(), pdf)
    database.engine.dispose()

    # The reference is 0.1 mg heavy, and all three have one density.
    found = {each["equipment_id"]: each["statement"]["deviation"]["value"] for each in entered["items"]}
    assert found == {first: 0.61, second: 0.31}


def test_every_method_is_valid_and_hands_on_its_statements(sqlite_lab):
    record = record_of(sqlite_lab, sqlite_lab.approved())
    for method in (each for each in methods().values() if each.kind == "calibration"):
        inputs = method.example()
        evaluation = method.evaluate(inputs)
        run = Run(stage="as_found_and_left", inputs=inputs, influences=[], evaluation=evaluation)
        xml = write_dcc(record.model_copy(update={"method": method.id, "runs": [run]}), HASH)

        assert_valid_dcc(xml)
        for offer, mapped in zip(evaluation.offers.values(), map_statements(read_dcc(xml)), strict=True):
            statement = statements()[offer.kind]
            stored, read = statement.model_validate(offer.values), statement.model_validate(mapped.forms[0])
            for (_, _, ours), (_, _, theirs) in zip(quantities_in(stored), quantities_in(read), strict=True):
                expanded = Decimal(f"{ours.k * math.hypot(*ours.components.values()):.12g}")
                place = Decimal(1).scaleb(expanded.adjusted() - 1)
                expanded = expanded.quantize(place, ROUND_CEILING)
                place = Decimal(1).scaleb(expanded.adjusted() - 1)
                printed = (
                    float(Decimal(f"{ours.value:.15g}").quantize(place)),
                    float(expanded),
                    round(ours.k, 2),
                )
                assert (theirs.value, theirs.U, theirs.k) == printed, method.id
            given = {each.path for each in walk(statement, offer.values) if each.value not in (None, "")}
            assert given <= {each.path for each in walk(statement, mapped.forms[0]) if each.value is not None}

    check = {"id": "x", "severity": "reject", "message": "It leaks."}
    failed = type(evaluation).model_validate(evaluation.model_dump() | {"checks": [check], "offers": {}})
    notice = write_dcc(
        record.model_copy(update={"runs": [run.model_copy(update={"evaluation": failed})]}), HASH
    )
    assert_valid_dcc(notice)
    assert texts(notice, "//dcc:statement[contains(., 'It leaks.')]/dcc:conformity") == ["fail"]
    assert map_statements(read_dcc(notice)) == []


@pytest.mark.parametrize(("unit", "in_si"), [("psi", 6894.757293168), ("ft lbf", 1.355817948331)])
def test_a_procedure_in_units_outside_the_si(sqlite_lab, unit, in_si):
    lab = sqlite_lab
    definition = {
        "title": "Own gauge",
        "equations": "E = x - r",
        "inputs": [
            {"name": "x", "label": "Indication", "role": "indication", "unit": unit},
            {"name": "r", "label": "Applied", "role": "reference", "unit": unit},
        ],
        "results": [{"name": "E", "label": "Error", "unit": unit, "certified": True}],
        "wording": MULTIMETER["wording"],
        "offers": "value",
    }
    procedure = lab.technician.post("/procedures", {"definition": definition})
    lab.approver.post(f"/procedures/{procedure['id']}/approve", {"password": PASSWORD})
    value = {"kind": "value", "quantity": "Applied", "unit": unit, "value": {"value": 10, "U": 0.08, "k": 2}}
    inputs = {
        "item": slot(lab.register("measuring-instrument")),
        "input_r": slot(lab.standard("measuring-instrument", value)),
        "room_temperature": 20,
        "points": [{"input_x": {"value": 10.5, "U": 0.06, "k": 2}}],
    }
    record = record_of(lab, lab.approved(inputs, procedure["method"]))

    xml = write_dcc(record, HASH)

    assert_valid_dcc(xml)
    coherent, own = find(xml, "//dcc:quantity[dcc:name/*='Error']/si:hybrid")[0]
    assert (texts(own, "si:value"), texts(own, ".//si:uncertainty")) == (["0.50"], ["0.10"])
    assert float(texts(coherent, "si:value")[0]) == pytest.approx(0.5 * in_si, rel=1e-11)
    [mapped] = map_statements(read_dcc(xml))
    assert (mapped.forms[0]["unit"], mapped.forms[0]["value"]) == (unit, {"value": 0.5, "U": 0.1, "k": 2})

    unknown = write_dcc(Record.model_validate_json(record.model_dump_json().replace(unit, "° Brix")), HASH)
    assert_valid_dcc(unknown)
    assert texts(unknown, "//dcc:nonSIUnit") == ["|°·Brix"]


@pytest.mark.parametrize(
    ("unit", "spelled"),
    [
        ("", r"\one"),
        ("kg/m³", r"\kilogram\metre\tothe{-3}"),
        ("µg/cm²", r"\micro\gram\centi\metre\tothe{-2}"),
        ("1/Pa", r"\pascal\tothe{-1}"),
        ("J/(kg K)", r"\joule\kilogram\tothe{-1}\kelvin\tothe{-1}"),
        ("MΩ", r"\mega\ohm"),
        ("mL", r"\milli\litre"),
        ("min", r"\minute"),
        ("°C", r"\degreecelsius"),
        ("mbar", "|mbar"),
    ],
)
def test_units_both_ways(unit, spelled):
    assert (to_dsi(unit), from_dsi(spelled)) == (spelled, unit)
