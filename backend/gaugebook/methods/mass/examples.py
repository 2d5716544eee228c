"""Simulated weighings: weights of known true deviation, read with seeded noise on a drifting comparator.

They are the methods' examples and the demo laboratory's readings.
"""

import random
from collections.abc import Sequence
from typing import Any

from gaugebook.methods.mass.design_templates import TEMPLATES

Document = dict[str, Any]

CLIMATE = [
    {"temperature": 20.04, "pressure": 1004.62, "humidity": 46.2},
    {"temperature": 20.09, "pressure": 1004.48, "humidity": 46.6},
]
AIR_DENSITY = 1.18903
"""Of that climate, to the digits that the simulation needs."""

ARTEFACTS = {
    "solid_volume": {"value": 124.814, "u": 0.0005},
    "hollow_volume": {"value": 209.399, "u": 0.0005},
    "dumbbell_volume": {"value": 124.829, "u": 0.0005},
    "solid_area": {"value": 145.153, "U": 0.15, "k": 2},
    "dumbbell_area": {"value": 198.589, "U": 0.2, "k": 2},
    "expansion_coefficient": 5.19e-5,
}
SENSOR = {
    "kind": "climate-errors",
    "temperature_error": {"value": 0, "U": 0.04, "k": 2},
    "pressure_error": {"value": 0, "U": 12, "k": 2},
    "humidity_error": {"value": 0, "U": 1.5, "k": 2},
}


class Bench:
    def __init__(self, seed: int, decimals: int = 4, noise: float = 2e-4) -> None:
        self._random, self._decimals, self._noise, self._zero = random.Random(seed), decimals, noise, 0.0

    def cycles(self, difference: float, count: int, comparison: int = 1, **more: Any) -> list[Document]:
        def read(load: float) -> str:
            self._zero += 0.4 * self._noise
            return f"{self._zero + load + self._random.gauss(0, self._noise):.{self._decimals}f}"

        rows = ([read(load) for load in (0, difference, difference, 0)] for _ in range(count))
        return [{"comparison": comparison, "readings": {"observations": row}, **more} for row in rows]

    def design(
        self, comparisons: Sequence[Document], apparent: dict[str, float], count: int, first: int = 1
    ) -> list[Document]:
        """`apparent` is what each weight would indicate, less its nominal value."""
        differences = (
            sum(
                sign * apparent[label]
                for sign, side in ((1, "plus"), (-1, "minus"))
                for label in row[side].split()
            )
            for row in comparisons
        )
        return [
            cycle
            for number, each in enumerate(differences, start=first)
            for cycle in self.cycles(each, count, number)
        ]


def in_air() -> Document:
    sensors = {name: dict(SENSOR) for name in ("thermometer", "barometer", "hygrometer")}
    return {"air_source": "cipm", "climate": [dict(row) for row in CLIMATE], **sensors}


def reference(
    grams: float, deviation: float, expanded: float, basis: str = "conventional", **more: Any
) -> Document:
    density = {} if "volume" in more else {"density": {"value": 8000, "U": 4, "k": 2}}
    certified = {"basis": basis, "deviation": {"value": deviation, "U": expanded, "k": 2}}
    return {
        "weight": {
            "nominal_value": grams,
            **certified,
            "long_term_instability": {"u": expanded / 8},
            **density,
            **more,
        }
    }


def conventional_comparison(
    deviation: float = 1.42, reference_deviation: float = 0.12, seed: int = 1
) -> Document:
    indicated = deviation - reference_deviation - (AIR_DENSITY - 1.2) * (1e6 / 7950 - 125)
    return {
        "basis": "conventional",
        "items": [{"weight": {"nominal_value": 1000, "accuracy_class": "F1", "material": "stainless-steel"}}],
        "references": [reference(1000, reference_deviation, 0.16, accuracy_class="E1")],
        "comparator": {"scale_interval": 0.001},
        "cycle": "ABBA",
        "cycles": Bench(seed, 3, 0.004).cycles(indicated, 5),
        "state_conformity": True,
        **in_air(),
    }


def true_comparison(deviation: float = -0.214, reference_deviation: float = 0.12, seed: int = 2) -> Document:
    item = {"nominal_value": 1000, "volume": {"value": 125.786, "U": 0.002, "k": 2}, "density_measured": True}
    indicated = (deviation - reference_deviation - AIR_DENSITY * (125.786 - 125)) / 0.99985
    return {
        "basis": "true",
        "items": [{"weight": item}],
        "references": [
            reference(1000, reference_deviation, 0.04, "true", volume={"value": 125, "U": 0.002, "k": 2})
        ],
        "comparator": {"scale_interval": 0.0001},
        "cycle": "ABBA",
        "indication_factor": 0.99985,
        "cycles": Bench(seed).cycles(indicated, 6),
        **in_air(),
    }


def weighing_design() -> Document:
    members = ((500, "", 0.11), (200, "", -0.05), (200, "*", 0.08), (100, "", 0.02))
    density = {"density": {"value": 8000, "U": 20, "k": 2}}
    comparisons = TEMPLATES["10-5-2-2-1-1"].comparisons(["R1", "T1", "T2", "T3", "T4", "C1"])
    apparent = {
        "R1": 0.12,
        "C1": -0.013,
        **{f"T{number}": each for number, (_, _, each) in enumerate(members, start=1)},
    }
    return {
        "basis": "conventional",
        "references": [reference(1000, 0.12, 0.16)],
        "items": [
            {"weight": {"nominal_value": grams, "mark": mark, "accuracy_class": "E2", **density}}
            for grams, mark, _ in members
        ],
        "check_standards": [reference(100, -0.013, 0.016)],
        "comparator": {"scale_interval": 0.001},
        "mode": "restraint",
        "comparisons": comparisons,
        "cycles": Bench(3, 3, 0.002).design(comparisons, apparent, 3),
        "state_conformity": True,
        **in_air(),
    }


def published_design() -> Document:
    """Real readings: 1 mg subdivided down to 0.05 mg (Kamenskikh, VNIIM, protocol 08/2020)."""
    differences = (
        "3.25 3.3 3.2; 3.05 3.5 3.65; 0.4 0.3 0.3; 0.6 0.7 0.6; -0.85 -0.6 -0.6; 0.4 0.45 0.4; 0.9 0.95 0.95;"
        "0.2 0.2 0.2; 0.45 0.4 0.35; 3.5 3.55 3.5; 0.6 0.55 0.55; -0.4 -0.35 -0.35; -1.1 -0.95 -0.9"
    )
    return {
        "comparisons": TEMPLATES["10-5-2-2-1-05-05"].comparisons(
            ["R1", *(f"T{number}" for number in range(1, 7))]
        ),
        "cycles": [
            {"comparison": number, "difference": {"observations": row.split(), "unit": "µg"}}
            for number, row in enumerate(differences.split(";"), start=1)
        ],
    }


def hydrostatic_volume(
    volume: float = 125.786, balanced_by: Sequence[float] = (500, 200, 100, 50, 20, 2, 2)
) -> Document:
    """A kilogram of no deviation, against references of none, in water at 20 °C."""
    bench, references = Bench(4, 3, 0.005), 1000 * sum(balanced_by)
    in_water = 1e6 - 998.20675 * volume - references * (1 - AIR_DENSITY / 8000)
    return {
        "item": {"nominal_value": 1000, "expansion_coefficient": 4.8e-5},
        "references": [reference(1000, 0, 0.16, "true")],
        "water_references": [reference(grams, 0, 0.02, "true") for grams in balanced_by],
        "comparator": {"scale_interval": 0.001},
        "indication_factor": 0.99985,
        "cycles": [
            *bench.cycles(AIR_DENSITY * (125 - volume) / 0.99985, 5),
            *bench.cycles(in_water / 0.99985, 5, 2),
        ],
        "water_temperature": {"value": 20, "u": 0.01},
        "water_purity": {"u": 0.002},
        "meniscus": {"u": 0.3},
        **in_air(),
    }


def vacuum_constants() -> Document:
    bench, cycles = Bench(5, 5, 2e-4), []
    for number, ((a, b), difference) in enumerate(
        [((3, 5), -1.0353), ((5, 7), 1.076), ((3, 7), 0.0407)] * 8, start=1
    ):
        cycles += bench.cycles(difference, 6, number, position_a=a, position_b=b)
    positions = {"solid_position": 3, "hollow_position": 5, "dumbbell_position": 7}
    return {
        "item": dict(ARTEFACTS),
        "comparator": {"scale_interval": 1e-4},
        **positions,
        "chamber_pressure": 2e-4,
        "cycles": cycles,
    }


def sorption_transfer() -> Document:
    indicated = 0.0407 + 0.14e-3 * (198.589 - 145.153) - AIR_DENSITY * 0.015
    return {
        "item": {**ARTEFACTS, "sorption_constant": {"value": 0.0407, "u": 0.0001}},
        "comparator": {"scale_interval": 1e-4},
        "indication_factor": 0.99985,
        "cycles": Bench(6, 5).cycles(indicated, 6),
        **in_air(),
    }


def comparator_repeatability() -> Document:
    return {
        "item": {"scale_interval": 1e-4, "loads": [{"up_to": 1000, "permitted_standard_deviation": 0.002}]},
        "references": [reference(1000, 0.12, 0.16), reference(1000, -0.21, 0.16)],
        "cycles": Bench(7, 4, 8e-4).cycles(-0.33, 6),
        "room_temperature": 20.1,
    }
