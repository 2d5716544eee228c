"""Reading suppliers' DCCs. The expected numbers are copied from PTB's sample files."""

import io
import zlib

import pikepdf
import pytest

from tests.conftest import sample
from tests.support.dcc import enter_draft, send_dcc
from tests.support.laboratory import CONDITIONS, day, slot

GAUGE, SPHERE, WEIGHTS = "dcc-vacuumlab-CDG.xml", "siliziumkugel.xml", "weight-set.xml"
THERMOMETER, HYGROMETER = "dcclib-valid.xml", "dcc_gp_humidity_v1.0.xml"
ADJUSTED = "dcc_gp_temperature_typical_adjustment_v12.xml"

PRESSURES = [26.9, 133.06, 270.75, 1338.12, 2682.62, 5352.4, 8030.2, 10736.6, 13341.3, 16045.6, 18742.9]
PRESSURES += [21356.3, 24065.9, 26770.1]
ERRORS = [940, 330, 310, 360, 340, 323, 301, 280, 274, 214, 235, 242, 209, 238]
UNCERTAINTIES = [600, 190, 120, 110, 53, 36, 33, 30, 31, 70, 61, 55, 50, 47]


def content_of(name):
    return sample(f"dcc/{name}").read_bytes()


def read(lab, content):
    answer = send_dcc(lab.technician, content)
    assert answer.is_success, answer.text
    return answer.json()


def statements(lab, content):
    return [each["statement"] for each in read(lab, content)["statements"]]


def stated(value, expanded, **more):
    return {"value": value, "U": expanded, "k": 2, **more}


def pdf_with(*files, deflated=False):
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        for number, content in enumerate(files):
            pdf.attachments[f"{number}.xml"] = pikepdf.AttachedFileSpec(pdf, content)
            if deflated:
                stream = pdf.attachments[f"{number}.xml"].get_file().obj
                stream.write(zlib.compress(content), filter=pikepdf.Name.FlateDecode)
        pdf.save(saved := io.BytesIO())
    return saved.getvalue()


def test_the_gauge_imports_and_serves_as_a_reference(sqlite_lab):
    lab = sqlite_lab
    gauge = lab.register(serial_number="99999-999", interval_months=120, properties={"resolution": 0.01})
    before = lab.admin.get("/audit")["items"]

    draft = read(lab, content_of(GAUGE))

    assert lab.admin.get("/audit")["items"] == before
    assert (draft["number"], draft["calibrated_on"]) == ("75999PTB20", "2020-08-08")
    [found] = draft["statements"]
    assert (found["equipment_id"], found["statement"]["gas"], found["problems"]) == (gauge, "N2", [])
    assert found["statement"]["points"] == [
        {"indication": pressure, "relative_error": stated(error / 1e5, expanded / 1e5)}
        for pressure, error, expanded in zip(PRESSURES, ERRORS, UNCERTAINTIES, strict=True)
    ]
    left = [each for each in draft["unmapped"] if each["name"] == "calibration pressure"]
    assert [(each["unit"], len(each["points"])) for each in left] == [("Pa", 2), ("Pa", 12)]
    assert left[0]["points"][0] == {"value": "2.6650e+01", "U": "0.040", "k": "2", "u": None}

    enter_draft(lab, draft, content_of(GAUGE))
    points = [{"reference_reading": 8030.2, "indication": stated(8010, 0.1)}]
    inputs = {**CONDITIONS, "item": slot(lab.register()), "reference": slot(gauge), "points": points}
    calibration = lab.draft(inputs, measurement_start_date=day())
    pressure = lab.results(calibration)["points.0.calibration_pressure"]
    assert pressure["value"] == pytest.approx(8030.2 / 1.00301, rel=1e-12)
    [row] = [each for each in pressure["budget"] if each["label"] == "Reference pressure: certificate"]
    assert abs(row["contribution"]) == pytest.approx(8030.2 / 1.00301**2 * 0.00033 / 2, rel=1e-9)


def test_the_sphere(sqlite_lab):
    sphere = sqlite_lab.register("weight", serial_number="si28KG_03_a", properties={"nominal_value": 1000})

    draft = read(sqlite_lab, content_of(SPHERE))

    mass, volume = (each["statement"] for each in draft["statements"])
    assert (mass["basis"], mass["nominal_value"]) == ("true", 1000)
    assert mass["mass"] == stated(1.00007841, 0.00000005, unit="kg")
    assert volume["measured_volume"] == stated(431.055119, 0.000018)
    assert [each["equipment_id"] for each in enter_draft(sqlite_lab, draft, b"x")["items"]] == [sphere] * 2
    humidity = next(each for each in draft["unmapped"] if "humidity" in each["heading"])
    assert (humidity["unit"], humidity["factors"]["%"]) == ("", 100)


def test_the_weight_set_does_not_say_which_weight_it_means(sqlite_lab):
    weight = sqlite_lab.register("weight", serial_number="1040917", properties={"nominal_value": 10})

    draft = read(sqlite_lab, content_of(WEIGHTS))

    assert [[match["equipment_id"] for match in item["matches"]] for item in draft["items"]] == [[weight], []]
    assert {(each["item"], each["equipment_id"]) for each in draft["statements"]} == {(None, None)}
    conventional, true, volume = (each["statement"] for each in draft["statements"])
    assert (conventional["basis"], true["basis"]) == ("conventional", "true")
    assert conventional["mass"] == stated(10.000006e-3, 0.000004e-3, unit="kg")
    assert true["mass"] == stated(10.000003e-3, 0.000004e-3, unit="kg")
    assert volume["measured_volume"] == stated(1.2480e-6, 0.0005e-6, unit="m³")
    density = next(each for each in draft["unmapped"] if each["name"].startswith("density"))
    assert (density["unit"], density["points"]) == (
        "kg/m³",
        [{"value": "8012.8", "U": "3.2", "k": "2", "u": None}],
    )
    assert len(enter_draft(sqlite_lab, draft, b"x", weight)["items"]) == 3


@pytest.mark.parametrize("name", [THERMOMETER, ADJUSTED])
def test_a_thermometer_takes_the_values_after_its_adjustment(sqlite_lab, name):
    sqlite_lab.register("thermometer", serial_number="string-manufacturer-item")

    draft = read(sqlite_lab, content_of(name))

    rows = zip([33.17, 100.06, 175.21, 250.16, 319.92], [0.072, 0.089, 0.107, -0.009, -0.084], strict=True)
    points = [{"indication": shown, "error": stated(error, 0.061)} for shown, error in rows]
    assert [each["statement"] for each in draft["statements"]] == [
        {"kind": "thermometer-errors", "points": points}
    ]
    earlier = [each["points"][0]["U"] for each in draft["unmapped"] if each["role"] == "before-adjustment"]
    assert earlier == ([None, None, "0.89"] if name == ADJUSTED else [])
    assert enter_draft(sqlite_lab, draft, b"x")["valid_until"] == "1959-10-22"


def test_the_hygrometer(sqlite_lab):
    draft = read(sqlite_lab, content_of(HYGROMETER))

    rows = zip(
        [197, 499, 803, 912, 813, 506, 197], [-4, -1, 3, 11, 12, 6, -3], [6, 8, 10, 11, 10, 8, 6], strict=True
    )
    assert draft["statements"][0]["statement"]["points"] == [
        {"indication": shown / 1000, "error": stated(error / 1000, expanded / 1000)}
        for shown, error, expanded in rows
    ]
    assert enter_draft(sqlite_lab, draft, b"x", sqlite_lab.register("auxiliary-instrument"))["items"]


def test_nothing_is_guessed(sqlite_lab):
    lab = sqlite_lab
    assert statements(lab, content_of(GAUGE).replace(b"test gas nitrogen", b"usual gas")) == []
    assert (
        statements(lab, content_of(THERMOMETER).replace(b"basic_measurementError", b"our_correction")) == []
    )
    assert len(statements(lab, content_of(SPHERE).replace(b">\\kilogram<", b">\\stone<"))) == 1

    lab.register("thermometer", asset_number="string-calibrationLaboratory-item")
    assert read(lab, content_of(THERMOMETER))["statements"][0]["equipment_id"] is None
    for _ in range(2):
        lab.register("thermometer", serial_number="string-manufacturer-item", manufacturer=f"Maker {_}")
    draft = read(lab, content_of(THERMOMETER))
    assert [each["is_conclusive"] for each in draft["items"][0]["matches"]] == [False, True, True]
    assert draft["statements"][0]["equipment_id"] is None


def test_other_spellings_of_one_file_read_alike(sqlite_lab):
    text = content_of(SPHERE).decode("utf-8-sig")
    newer = text.replace("<si:expandedUnc>", "<si:measurementUncertaintyUnivariate><si:expandedMU>")
    newer = newer.replace("</si:expandedUnc>", "</si:expandedMU></si:measurementUncertaintyUnivariate>")
    spellings = [
        text.encode("utf-8-sig"),
        text.encode("utf-16"),
        newer.replace("si:uncertainty", "si:valueExpandedMU").encode(),
        text.replace("1.00007841", "1.000<!-- split -->07841").replace('lang="en"', 'lang="fr"').encode(),
        pdf_with(b"Another file", text.encode()),
        pdf_with(text.encode(), deflated=True),
    ]
    for content in spellings:
        mass, volume = statements(sqlite_lab, content)
        assert mass["mass"] == stated(1.00007841, 0.00000005, unit="kg")
        assert volume["measured_volume"] == stated(431.055119, 0.000018)


def test_refusals_name_their_cause(sqlite_lab, tmp_path):
    good, secret = content_of(GAUGE), tmp_path / "secret"
    secret.write_text("Not for the answer")
    entity = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'.encode()
    refused = [
        (b"", "is empty"),
        (b"p;e\n1;2", "neither XML nor a PDF"),
        (b"<html/>", "not a Digital Calibration Certificate"),
        (good[:-200], "not well-formed"),
        (entity + good.replace(b"75999PTB20", b"&e;"), "DOCTYPE"),
        (good.replace(b'schemaVersion="3.1.1"', b'schemaVersion="2.4.0"'), "only 3.x"),
        (good.replace(b"2020-08-08", b"08.08.2020"), "endPerformanceDate"),
        (good.replace(b">0.0094<", b">0,0094<"), "“0,0094” in line"),
        (good.replace(b">0.0060<", b">-0.0060<"), "out of range for U"),
        (content_of(THERMOMETER).replace(b">0.061<", b">0.061 0.062<"), "5 values but 2 entries for U"),
        (good + b" " * 10 * 2**20, "larger than 10 MiB"),
        (b"%PDF-" + b" " * 20 * 2**20, "larger than 20 MiB"),
        (b"%PDF-1.7 and no more", "damaged PDF"),
        (pdf_with(b"Another file"), "no DCC"),
        (pdf_with(good, content_of(SPHERE)), "several DCCs"),
        (pdf_with(good + b" " * 11 * 2**20, deflated=True), "larger than 10 MiB"),
    ]
    for content, cause in refused:
        answer = send_dcc(sqlite_lab.technician, content)
        assert answer.status_code == 422, cause
        [problem] = answer.json()["errors"]
        assert problem["field"] == "file"
        assert cause in problem["message"]
        assert "Not for the answer" not in answer.text
    assert send_dcc(sqlite_lab.user("viewer"), good).status_code == 403
