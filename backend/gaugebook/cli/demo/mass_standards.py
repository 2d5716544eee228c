"""The standards of the demo's mass laboratory, with their external certificates."""

from dataclasses import dataclass
from typing import Any

from gaugebook.cli.demo.desk import INSTITUTE, MAKER, Desk, slot, stated
from gaugebook.lab.equipment.schemas import EquipmentView
from gaugebook.methods.mass import examples
from gaugebook.methods.mass.limits import DEFAULT_LIMITS

OWN: dict[str, Any] = {"manufacturer": MAKER, "location": "Mass room", "interval_months": 24}
KILOGRAM_HISTORY = (0.094, 0.103, 0.106, 0.115, 0.12)


def _load(grams: float, permitted: float) -> dict[str, float]:
    return {"up_to": grams, "permitted_standard_deviation": permitted}


@dataclass(frozen=True)
class Standards:
    kilogram: int
    weights: list[EquipmentView]
    """A set of class E1, whose weights are exactly nominal but for the smallest."""
    comparator: int
    microbalance: int
    sensor: int

    def of(self, *grams: float) -> list[dict[str, Any]]:
        """A row for each, taking twins in turn."""
        chosen: list[EquipmentView] = []
        for wanted in grams:
            chosen.append(
                next(
                    each
                    for each in self.weights
                    if each.properties["nominal_value"] == wanted and each not in chosen
                )
            )
        return [{"weight": slot(each.id)} for each in chosen]

    def in_use(self, example: dict[str, Any]) -> dict[str, Any]:
        """An example's readings, with comparator and sensors taken from the register."""
        sensors = ("thermometer", "barometer", "hygrometer") if "climate" in example else ()
        return example | {"comparator": slot(self.comparator)} | {name: slot(self.sensor) for name in sensors}


def register_kilogram(desk: Desk) -> int:
    properties = {
        "nominal_value": 1000,
        "accuracy_class": "E1",
        "material": "stainless-steel",
        "shape": "Cylinder",
        "volume": stated(125, 0.002),
        "density_measured": True,
        "expansion_coefficient": 4.8e-5,
        "long_term_instability": {"u": 0.002},
    }
    return desk.register("weight", "Reference kilogram", serial_number="K-017", properties=properties, **OWN)


def certify_kilogram(desk: Desk, kilogram: int, year: int) -> None:
    """At a density of 8000 kg/m³, its true and its conventional mass are the same."""
    mass = {"kind": "weight-mass", "nominal_value": 1000, "deviation": stated(KILOGRAM_HISTORY[year], 0.04)}
    statements = [(kilogram, mass | {"basis": basis}) for basis in ("true", "conventional")]
    desk.enter_certificate(INSTITUTE, f"FIM-M-{210 + 37 * year}", "national-institute", statements)


def register_standards(desk: Desk, kilogram: int) -> Standards:
    large = {
        "maximum_load": 1011,
        "scale_interval": 1e-4,
        "electrical_range": 1500,
        "positions": 8,
        "loads": [_load(1000, 0.008)],
    }
    small = {"maximum_load": 6.1, "scale_interval": 1e-4, "loads": [_load(6.1, 0.0005)]}
    standards = Standards(
        kilogram=kilogram,
        weights=desk.register_set(
            name="Reference set", accuracy_class="E1", largest="500", smallest="0.001", interval_months=24
        ),
        comparator=desk.register(
            "mass-comparator", "Vacuum comparator, 1 kg", serial_number="V-3008", properties=large, **OWN
        ),
        microbalance=desk.register(
            "mass-comparator", "Comparator, 6 g", serial_number="U-4471", properties=small, **OWN
        ),
        sensor=desk.register(
            "climate-sensor",
            "Climate station",
            serial_number="C-2290",
            properties={"inside_chamber": True},
            **OWN,
        ),
    )
    masses = []
    for weight in standards.weights:
        grams = weight.properties["nominal_value"]
        expanded = (DEFAULT_LIMITS.maximum_error("E1", grams) or 0.0) / 5
        desk.amend(
            weight,
            density=stated(8000, 4 if grams >= 1 else 140),
            density_measured=grams >= 1,
            long_term_instability={"u": expanded / 8},
        )
        deviation = stated(0.0019 if grams == 0.001 else 0, round(expanded, 5))
        masses.append(
            (
                weight.id,
                {
                    "kind": "weight-mass",
                    "nominal_value": grams,
                    "basis": "conventional",
                    "deviation": deviation,
                },
            )
        )
    desk.enter_certificate(INSTITUTE, "FIM-M-371", "national-institute", masses)
    tests = [
        (
            comparator,
            {
                "kind": "comparator-repeatability",
                "tested_load": grams,
                "tested_standard_deviation": stated(deviation, deviation / 2),
            },
        )
        for comparator, grams, deviation in (
            (standards.comparator, 1000, 0.0008),
            (standards.microbalance, 5, 0.0002),
        )
    ]
    desk.enter_certificate("Pretend Weighing Service", "PW-5512", "accredited-laboratory", tests)
    desk.enter_certificate(
        "Pretend Thermometry Ltd", "PT-1402", "accredited-laboratory", [(standards.sensor, examples.SENSOR)]
    )
    return standards
