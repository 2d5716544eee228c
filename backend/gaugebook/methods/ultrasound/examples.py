"""Simulated runs: transducers of known conductance, on a balance with seeded noise."""

import math
import random
from collections.abc import Sequence
from typing import Any

from gaugebook.methods.mass.examples import reference

Document = dict[str, Any]

FREQUENCY, CONDUCTANCE = 1.94, 117.9
TRANSDUCER = {
    "element": "ceramic",
    "diameter": 25,
    "thickness": 1,
    "resonances": [{"frequency": FREQUENCY}],
    "lowest_capacitance": 6.2,
    "highest_capacitance": 7.5,
    "highest_loss_tangent": 0.02,
    "lowest_insulation": 100,
}
TARGET = {
    "principle": "absorbing",
    "radius": 41,
    "material": "Polyurethane",
    "reflection": 2,
    "absorption": 99.5,
}
RIG = {"gravity": 9.8107, "scatter_limit": 3, "bound_limit": 4, "uncertainty_limit": 7}
LOADS = (10, 20, 50, 100, 200, 500)
_ROOM = {"room_temperature": 21.7, "humidity": 52, "air_pressure": 99.4, "warm_up_time": 1}
_WATER = {**_ROOM, "water_temperature": 21.5, "oxygen": 2.4}
_WATTS_PER_MILLIGRAM = 1486.894 * 9.8107e-6 * 1.006252 * 1.001827
"""With the piston's field and the attenuation over 10 mm."""


def _checked_rig() -> Document:
    return {**RIG, "points": [{"load": 100, "deviation": {"value": 0.01, "U": 0.03, "k": 2}}]}


def trace(mass: float, seed: int, seconds: int = 80) -> str:
    """At 4 Hz, switched on at 10 s. The balance lags and drifts, and the element sags as it heats."""
    noise, lines = random.Random(seed), ["t / s,m / mg"]
    for time in (index / 4 for index in range(4 * seconds + 1)):
        driven = max(0.0, time - 10)
        signal = mass * (1 - math.exp(-driven / 0.5)) * (1 - 0.03 * (1 - math.exp(-driven / 60)))
        lines.append(f"{time:.2f},{0.12 + 0.001 * time + signal + noise.gauss(0, 0.015):.2f}")
    return "\n".join(lines) + "\n"


def indication(voltage: float, conductance: float = CONDUCTANCE) -> float:
    return conductance / 1000 * voltage**2 / _WATTS_PER_MILLIGRAM


def _run(conductance: float, voltages: Sequence[float], seed: int) -> Document:
    noise = random.Random(seed)
    drives = [
        (level, round(noise.gauss(nominal, 0.001 * nominal), 3))
        for level, nominal in enumerate(voltages, start=1)
        for _ in range(10)
    ]
    return {
        **_WATER,
        "target": dict(TARGET),
        "voltmeter": {"error_limit": 2},
        "distance": 10,
        "attenuation": "tabulated",
        "observations": [
            {
                "frequency": FREQUENCY,
                "level": level,
                "voltage": voltage,
                "mass": round(indication(voltage, conductance) * noise.gauss(1, 0.003), 2),
            }
            for level, voltage in drives
        ],
    }


def radiation_conductance(
    conductance: float = CONDUCTANCE, voltages: Sequence[float] = (1.2, 2.1, 2.8), seed: int = 1
) -> Document:
    noise = random.Random(seed)
    return {
        **_run(conductance, voltages, seed),
        "item": dict(TRANSDUCER),
        "force_balance": _checked_rig(),
        "capacitance": 6.843,
        "loss_tangent": 0.0142,
        "insulation": 850,
        "resonances": [
            {"frequencies": {"observations": [round(noise.gauss(FREQUENCY, 0.0008), 4) for _ in range(10)]}}
        ],
    }


def with_traces(example: Document) -> Document:
    """The same run, with each observation as the trace that it came from."""
    traces = [
        {name: row[name] for name in ("frequency", "level", "voltage")}
        | {"name": f"trace-{number:02d}.csv", "text": trace(row["mass"], number)}
        for number, row in enumerate(example["observations"], start=1)
    ]
    return example | {"observations": [], "traces": traces}


def certified_transducer(conductance: float = CONDUCTANCE, expanded: float = 0.03) -> Document:
    row = {
        "frequency": FREQUENCY,
        "conductance": {"value": conductance, "U": round(expanded * conductance, 1), "k": 2},
    }
    return {"kind": "radiation-conductance", "points": [row]}


def meter_calibration(gain: float = 1.02) -> Document:
    noise = random.Random(2)
    points = [
        {
            "frequency": FREQUENCY,
            "voltage": voltage,
            "readings": {
                "observations": [
                    round(gain * CONDUCTANCE * voltage**2 / 1000 + noise.gauss(0, 0.002), 3) for _ in range(5)
                ]
            },
        }
        for voltage in (1.2, 2.1, 2.8)
    ]
    return {
        **_WATER,
        "item": {"relative_error_limit": 18, "absolute_error_limit": 0.003, "resolution": 0.001},
        "voltmeter": {"error_limit": 2},
        "transducers": [{"transducer": certified_transducer()}],
        "inspection": dict.fromkeys(("complete", "controls", "zero"), "yes"),
        "points": points,
    }


def balance_check() -> Document:
    noise = random.Random(3)
    points = [
        reference(load / 1000, 0, 0.002)
        | {"readings": {"observations": [round(noise.gauss(load + 0.01, 0.012), 3) for _ in range(6)]}}
        for load in LOADS
    ]
    return {**_ROOM, "item": dict(RIG), "points": points}


def unit_transfer() -> Document:
    errors = {
        "primary_power_scatter": 0.3,
        "primary_voltage_scatter": 0.1,
        "primary_power_bound": 2,
        "primary_voltage_bound": 0.5,
    }
    return {
        **_run(114.1, (2.1,), 4),
        "item": _checked_rig(),
        "transducer": TRANSDUCER | certified_transducer(113.4),
        "resonances": radiation_conductance()["resonances"],
        **errors,
    }


def attestation() -> Document:
    level = {
        "frequency": FREQUENCY,
        "power": 0.52,
        "count": 10,
        "scatter": 0.1,
        "systematic_bound": 3.2,
        "expanded_uncertainty": 2.7,
    }
    return {
        **_ROOM,
        "item": _checked_rig(),
        "transducers": [{"transducer": certified_transducer() | {"levels": [level]}}],
        "documents": {"agree": "yes"},
        "inspection": dict.fromkeys(("complete", "marked", "safe"), "yes"),
        "function_test": {"works": "yes"},
        "transducer_tests": {"swept": "yes", "stable": "yes"},
    }
