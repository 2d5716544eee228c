"""Analyses beyond a plain chain of weights."""

import pytest

from tests.support.impact import amendment_of, decide, finished
from tests.support.laboratory import day
from tests.support.weighing import MassLab, abba, mass


def what_if(lab, item, **assumption):
    return finished(lab, lab.technician.post("/analyses", {"equipment_id": item, **assumption}))


def test_a_shift_reaches_work_that_used_a_weights_predicted_value(sqlite_lab):
    lab, bench = sqlite_lab, MassLab(sqlite_lab)
    top, customers = bench.weight(drift_mode="predicted"), bench.weight()
    # 0.01 mg in 300 days, so the line is at 0.125 mg on the day of measuring.
    for on, deviation in ((-760, 0.10), (-460, 0.11), (-160, 0.12)):
        lab.certify({top: mass(1000, deviation, 0.04)}, number=f"EXT{on}", calibrated_on=day(on))
    approved = bench.approved([customers], [top], abba(0.499, 0.5, 0.501), on=-10)
    assert what_if(lab, top, shift=0)[0]["shifts"][0]["shift"] == 0

    case = lab.technician.post("/cases", {"equipment_id": top, "shift": 0.3, "description": "Heavier"})

    [shift] = finished(lab, case["analysis"])[0]["shifts"]
    assert (shift["before"], shift["after"]) == pytest.approx((0.625, 0.925), abs=1e-6)
    decide(lab, case, "amend", approved)
    amended = lab.results(amendment_of(lab, case, approved))["items.0.deviation"]
    assert amended["value"] == pytest.approx(0.925, abs=1e-6)
