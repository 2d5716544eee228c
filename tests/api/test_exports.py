import csv
import io

import pytest

from gaugebook.methods.catalogue import methods


def test_a_value_in_a_table_of_details_is_exported_with_its_uncertainty(sqlite_lab):
    inputs = methods()["mass-conventional-comparison"].example()
    inputs["items"][0]["weight"]["density"] = {"value": 7950, "U": 140, "k": 2}
    request = {"method": "mass-conventional-comparison", "inputs": inputs}

    exported = sqlite_lab.admin.post("/evaluations/export?table=volumes", request)

    row = next(csv.DictReader(io.StringIO(exported.decode("utf-8-sig"))))
    headings = ("Density (k = 2) / kg/m³", "U(Density (k = 2)) / kg/m³", "k(Density (k = 2))")
    assert [float(row[each]) for each in headings] == pytest.approx([7950, 140, 2])


def test_results_that_share_a_label_differ_by_name(sqlite_lab):
    request = {"method": "mcleod-verification", "inputs": methods()["mcleod-verification"].example()}

    exported = sqlite_lab.admin.post("/evaluations/export", request)

    rows = csv.DictReader(io.StringIO(exported.decode("utf-8-sig")))
    names = [row["Name"] for row in rows if row["Result"] == "Constant"]
    assert names == ["constant", "constant_per_millimetre"]
