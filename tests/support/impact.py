"""A chain of three levels, whose top is about to turn out heavier than was thought."""

from gaugebook.methods.mass.design_templates import TEMPLATES
from tests.support.laboratory import day
from tests.support.weighing import MassLab, abba, mass, stated

E2 = {"accuracy_class": "E2", "density": stated(8000, 2), "density_measured": True}


def results_of(lab, item):
    return lab.technician.get(f"/equipment/{item}/results")["items"]


def finished(lab, analysis):
    """Its impacts, worst first."""
    if analysis["job"] and not analysis["finished_at"]:
        lab.finish(analysis["job"])
    return lab.technician.get(f"/analyses/{analysis['id']}/impacts?limit=200")["items"]


def cases(lab):
    return [
        lab.technician.get(f"/cases/{each['id']}")
        for each in lab.technician.get("/cases?sort=number")["items"]
    ]


def by_certificate(impacts):
    return {each["certificate_id"]: each for each in impacts}


def decide(lab, case, outcome, *calibrations):
    ids = [each["certificate_id"] for each in calibrations]
    body = {"outcome": outcome, "reason": "The reference was heavier.", "certificate_ids": ids}
    return lab.approver.post(f"/cases/{case['id']}/decisions", body)


def amendment_of(lab, case, calibration):
    impact = by_certificate(finished(lab, case["analysis"]))[calibration["certificate_id"]]
    return lab.evaluated(lab.technician.post(f"/calibrations/{impact['amendment_id']}/evaluate"))


def issue(lab, draft):
    return lab.approve(lab.technician.post(f"/calibrations/{draft['id']}/submit"))


class ThreeLevels:
    """The top is certified at +0.10 mg. The working kilogram comes out at +0.20 mg, and the
    customer's E2 kilogram at +1.00 mg with U near 0.5 mg, against a maximum error of 1.6 mg.
    """

    def __init__(self, lab):
        self.lab, self.bench = lab, MassLab(lab)
        self.customer = lab.technician.post("/customers", {"name": "Customer <A&B>", "address": "Town"})["id"]
        self.top = self.bench.reference(deviation=0.1, expanded=0.04)
        self.working = self.bench.weight(long_term_instability={"u": 0.2})
        self.middle = self.bench.approved([self.working], [self.top], abba(0.099, 0.1, 0.101), on=-60)
        self.kilogram = self.customers(1000)
        self.bottom = self.bench.approved(
            [self.kilogram], [self.working], abba(0.799, 0.8, 0.801), on=-30, state_conformity=True
        )

    def customers(self, grams):
        properties = {"nominal_value": grams, **E2}
        return self.lab.register(
            "weight", f"Weight, {grams} g", customer_id=self.customer, properties=properties
        )

    def subdivide(self):
        """A decade from the working kilogram, in which every weight is nominal."""
        weights = [self.bench.weight(grams) for grams in (500, 200, 200, 100, 100)]
        comparisons = TEMPLATES["10-5-2-2-1-1"].comparisons(["R1", "T1", "T2", "T3", "T4", "T5"])
        cycles = [
            cycle
            for number, row in enumerate(comparisons, start=1)
            for cycle in abba(
                *(
                    0.2 * (("R1" in row["plus"]) - ("R1" in row["minus"])) + noise
                    for noise in (-1e-3, 0, 1e-3)
                ),
                comparison=number,
            )
        ]
        return self.bench.approved(
            weights, [self.working], cycles, method="mass-weighing-design", on=-20, comparisons=comparisons
        )

    def come_back(self, deviation=0.4):
        self.lab.certify({self.top: mass(1000, deviation, 0.04)}, number="EXT-NEW", calibrated_on=day(-2))
