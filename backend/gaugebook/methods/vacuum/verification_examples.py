"""Simulated verifications under MI 111-76: instruments with known constants, read with seeded noise."""

import math
import random

from gaugebook.methods.vacuum.examples import Document
from gaugebook.methods.vacuum.instrument_examples import GAUGE_VOLUME, PRIMARY, VOLUMES, expansion_ratio

MCLEOD = {"grade": "1", "closed_end": 200, "trapped_volume": 300, "lower_limit": 0.03, "full_scale": 4}
MEMBRANE = {"voltmeter_error_limit": 0.8, "lower_limit": 0.1, "full_scale": 130}
MEMBRANE_COEFFICIENT = 2408.0
STANDARD_VOLUME = 9985.0
_INSPECTED = (
    "housing",
    "live_parts",
    "serial_number",
    "cables",
    "plate",
    "moving_parts",
    "zero_marks",
    "lamps",
)


def _start() -> Document:
    return {
        "reference": dict(PRIMARY),
        "reference_error_limit": 1,
        "room_temperature": 20.6,
        "temperature_rate": 0.2,
        "air_pressure": 755,
        "humidity": 58,
        "time_in_place": 8,
        "inspection": dict.fromkeys(_INSPECTED, "yes"),
        "leak_test": {"tight": "yes"},
    }


def mcleod() -> Document:
    noise, constant, weight, depression, top = random.Random(11), 2.62e-3, 13544.38 * 9.8127, 0.22, 199.65

    def levels(height: float, head: float) -> Document:
        return {
            "comparison_level": round(top - height + head + depression, 2),
            "measuring_level": round(top - height, 2),
        }

    def compared(nominal: float) -> Document:
        pressure = float(f"{noise.gauss(nominal, 0.01 * nominal):.4g}")
        height = 1000 * math.sqrt(noise.gauss(pressure, 0.005 * pressure) / (weight * constant))
        return {"calibration_pressure": pressure, **levels(height, height)}

    return {
        **_start(),
        "item": dict(MCLEOD),
        "gravity": 9.8127,
        "mercury_prepared": True,
        "scale_errors": {"observations": [0.01, -0.02, 0.03, 0.02, -0.01]},
        "temperature_error": {"half_width": 0.5},
        "depression": [levels(height, noise.gauss(0, 0.02)) for height in range(100, 0, -10)],
        "steps": [
            levels(height, 2600 / height * noise.gauss(1, 3e-4)) for height in (80, 70, 60, 50, 40, 32, 26)
        ],
        "constant": [
            {"series": series, **compared(nominal)}
            for series, nominal in enumerate((0.9, 1.9, 2.9), start=1)
            for _ in range(20)
        ],
        "points": [compared(1.5) for _ in range(20)],
    }


def membrane(*, faulty: bool = False) -> Document:
    noise = random.Random(12)

    def voltage(pressure: float) -> float:
        return round(math.sqrt(MEMBRANE_COEFFICIENT * noise.gauss(pressure, 0.005 * pressure)), 1)

    def rows(first: float, step: float) -> list[Document]:
        return [
            {"calibration_pressure": (pressure := round(first + step * n, 2)), "voltage": voltage(pressure)}
            for n in range(20)
        ]

    expansions = ((128, 6), (40, 6), (13, 6), (4, 6), (1.3, 5.4 if faulty else 6))
    return {
        **_start(),
        "item": dict(MEMBRANE),
        "test_pressure": 4e-4,
        "deflection": 14,
        "zero_drift": 38 if faulty else 12,
        "coefficient": rows(19, 0.1),
        "linearity": [
            {"before": voltage(pressure), "after": voltage(pressure / ratio)}
            for pressure, ratio in expansions
        ],
        "points": [] if faulty else rows(14, 2.6),
    }


def against_membrane(example: Document) -> Document:
    """The same readings, with a membrane gauge in place of the primary standard."""
    rows = [
        {name: value for name, value in row.items() if name != "calibration_pressure"}
        | {"reference_voltage": round(math.sqrt(MEMBRANE_COEFFICIENT * row["calibration_pressure"]), 2)}
        for row in example["points"]
    ]
    return {name: value for name, value in example.items() if name != "reference_error_limit"} | {
        "points": rows
    }


def volumes() -> Document:
    noise = random.Random(13)
    first_small, first_large, second_small, second_large = VOLUMES.values()
    return {
        "item": {},
        "reference": {"volume": {"value": STANDARD_VOLUME, "U": 6, "k": 2}},
        "large_runs": [
            {
                "stage": stage,
                "air_pressure": 100_660,
                "pressure_after": round(noise.gauss(100_660 / (1 + volume / STANDARD_VOLUME), 6)),
            }
            for stage, volume in ((1, first_large), (2, second_large))
            for _ in range(5)
        ],
        "small_runs": [
            {
                "stage": stage,
                "first_burette": round(noise.gauss(volume / 2, 0.01), 2),
                "second_burette": round(noise.gauss(volume / 2, 0.01), 2),
            }
            for stage, volume in ((1, first_small), (2, second_small))
            for _ in range(5)
        ],
        "room_temperature": 20.4,
        "evacuated_to": 0.05,
        "barometer_error": {"u": 8},
        "gauge_error": {"u": 10},
        "burette_error": {"half_width": 0.02},
        "null_error": {"half_width": 0.02},
    }


def expansion() -> Document:
    noise = random.Random(14)

    def row() -> Document:
        initial = round(noise.gauss(10_000, 50))
        pressure = (initial * expansion_ratio() + 1.2e-4) * noise.gauss(1, 0.005)
        return {
            "initial_pressure": initial,
            "residual_pressure": 1.2e-4,
            "calibration_pressure": round(pressure, 4),
        }

    return {
        **_start(),
        "item": {name: {"value": volume, "u": round(0.001 * volume, 2)} for name, volume in VOLUMES.items()},
        "attached_volume": {"value": GAUGE_VOLUME, "half_width": 3},
        "points": [row() for _ in range(20)],
    }
