"""A mass laboratory, driven through the REST API."""

from tests.support.laboratory import day, slot


def stated(value, expanded):
    return {"value": value, "U": expanded, "k": 2}


def mass(grams, deviation, expanded, basis="conventional", **more):
    return {
        "kind": "weight-mass",
        "nominal_value": grams,
        "basis": basis,
        "deviation": stated(deviation, expanded),
        **more,
    }


def rows(*weights):
    return [{"weight": slot(each)} for each in weights]


def abba(*differences, comparison=1):
    return [
        {"comparison": comparison, "readings": {"observations": [0, each, each, 0]}} for each in differences
    ]


class MassLab:
    def __init__(self, lab, **comparator):
        self.lab = lab
        test = {
            "kind": "comparator-repeatability",
            "tested_load": 1000,
            "tested_standard_deviation": stated(0.001, 0.001),
        }
        # So fine that it adds nothing to the figures that tests work out by hand.
        self.comparator = lab.standard("mass-comparator", test, {"scale_interval": 1e-12} | comparator)

    def weight(self, grams=1000, interval_months=12, **properties):
        properties = {"nominal_value": grams, "density": 8000, "long_term_instability": 0} | properties
        return self.lab.register(
            "weight", f"{grams} g", interval_months=interval_months, properties=properties
        )

    def reference(self, grams=1000, deviation=0.1, expanded=0.04, basis="conventional", **properties):
        weight = self.weight(grams, **properties)
        self.lab.certify({weight: mass(grams, deviation, expanded, basis)}, number=f"EXT-{weight}")
        return weight

    def inputs(self, items, references, cycles=None, **more):
        equipment = {
            "items": rows(*items),
            "references": rows(*references),
            "comparator": slot(self.comparator),
        }
        return {
            **equipment,
            "air_source": "stated",
            "air_density": 1.2,
            "cycles": cycles or abba(0.5, 0.51, 0.52),
            **more,
        }

    def draft(self, *arguments, method="mass-conventional-comparison", on=0, **more):
        return self.lab.draft(self.inputs(*arguments, **more), method, measurement_start_date=day(on))

    def approved(self, *arguments, method="mass-conventional-comparison", on=0, **more):
        return self.lab.approved(self.inputs(*arguments, **more), method, measurement_start_date=day(on))

    def record(self, item, kind, on=0, **details):
        return self.lab.technician.post(
            f"/equipment/{item}/history", {"kind": kind, "date": day(on), "details": details}
        )


def checks_of(calibration):
    return {check["id"]: check["severity"] for check in calibration["checks"]}
