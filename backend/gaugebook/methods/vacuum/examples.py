"""Simulated runs: instruments with known true properties, read with seeded noise.

They are the methods' examples and the demo laboratory's readings.
"""

import math
import random
from dataclasses import dataclass
from typing import Any

from gaugebook.methods.vacuum.gases import GAS_CONSTANT, GASES

Document = dict[str, Any]

GAS_TEMPERATURE = 23.05
ROTOR = {"rotor_diameter": 4.5, "rotor_density": 7700}


@dataclass(frozen=True)
class TrueRotor:
    accommodation_factor: float
    pressure_coefficient: float
    residual_drag: float

    def deceleration(self, pressure: float) -> float:
        factor = self.accommodation_factor * (1 - self.pressure_coefficient * pressure)
        return self.residual_drag + factor * pressure / _pressure_per_deceleration(GAS_TEMPERATURE)


REFERENCE_ROTOR = TrueRotor(0.9862, 0.0172, 2.63e-7)
ITEM_ROTOR = TrueRotor(0.9745, 0.0168, 4.87e-7)

# A heated 13.3 Pa diaphragm gauge: indication in Pa, relative error, and U for k = 2.
_DIAPHRAGM_CERTIFICATE = (
    (0.05, 0.0346, 0.0046),
    (0.1, 0.0338, 0.0034),
    (0.3, 0.0309, 0.0026),
    (1.0, 0.0243, 0.0022),
    (3.0, 0.0151, 0.0018),
    (13.0, 0.0056, 0.0016),
)


def _pressure_per_deceleration(celsius: float) -> float:
    speed = math.sqrt(8 * GAS_CONSTANT * (celsius + 273.15) / (math.pi * GASES["N2"].molar_mass))
    return math.pi * speed * ROTOR["rotor_density"] * ROTOR["rotor_diameter"] * 1e-3 / 20


def _diaphragm_indication(pressure: float) -> float:
    indication = pressure
    for _ in range(6):
        above = next(index for index, row in enumerate(_DIAPHRAGM_CERTIFICATE) if row[0] >= indication)
        (low, low_error, _u), (high, high_error, _u) = _DIAPHRAGM_CERTIFICATE[above - 1 : above + 1]
        weight = math.log(indication / low) / math.log(high / low)
        indication = pressure * (1 + low_error + weight * (high_error - low_error))
    return indication


class Bench:
    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)

    def series(self, value: float, noise: float, digits: int = 5, decimals: int = 20) -> Document:
        draws = (self._random.gauss(value, math.hypot(noise, 2e-5 * value)) for _ in range(5))
        return {"observations": [round(float(f"{draw:.{digits}g}"), decimals) for draw in draws]}

    def rotor(self, rotor: TrueRotor, pressure: float) -> Document:
        return self.series(rotor.deceleration(pressure), 2e-10)

    def against_rotor(self, rotor: TrueRotor) -> Document:
        return {
            "reference": rotor_certificate(rotor),
            "reference_residual_drag": self.rotor(rotor, 0),
            "reference_drag_drift": {"half_width": 4e-10},
        }


def diaphragm_certificate() -> Document:
    rows = [
        {"indication": indication, "relative_error": {"value": error, "U": expanded, "k": 2}}
        for indication, error, expanded in _DIAPHRAGM_CERTIFICATE
    ]
    return {"kind": "pressure-errors", "gas": "N2", "gas_temperature": 23, "points": rows}


def rotor_certificate(rotor: TrueRotor = REFERENCE_ROTOR) -> Document:
    return {
        "kind": "rotor-constants",
        "gas": "N2",
        **ROTOR,
        "accommodation_factor": {"value": rotor.accommodation_factor, "U": 0.0028, "k": 2},
        "pressure_coefficient": {"value": rotor.pressure_coefficient, "U": 0.0009, "k": 2},
    }


def conditions() -> Document:
    return {
        "gas": "N2",
        "gas_purity": 99.999,
        "gas_temperature": GAS_TEMPERATURE,
        "lowest_room_temperature": 22.8,
        "highest_room_temperature": 23.3,
        "warm_up_time": 14,
        "base_pressure": {"value": 2.1e-6, "U": 0.8e-6, "k": 2},
        "temperature_error": {"u": 0.15},
        "orientation": "Horizontal",
        "flange": "DN 40 CF",
        "bake_out": "None",
        "offset_procedure": "At base pressure, before gas was admitted",
    }


def _rotor_run(sampling_time: int) -> Document:
    return {
        **conditions(),
        "item": dict(ROTOR),
        "accommodation_setting": 1,
        "viscosity_setting": 0,
        "temperature_setting": 23,
        "sampling_time": sampling_time,
        "rotor_frequency": 435,
        "temperature_difference": {"half_width": 0.3},
    }


def direct_comparison(
    reference: TrueRotor = REFERENCE_ROTOR, span_error: float = 0.004, seed: int = 1
) -> Document:
    """A heated 13.3 Pa diaphragm gauge against a rotor."""
    bench, zero = Bench(seed), 0.0006

    def point(pressure: float) -> Document:
        indication = _diaphragm_indication(pressure) * (1 + span_error) + zero
        return {
            "reference_deceleration": bench.rotor(reference, pressure),
            "indication": bench.series(indication, 8e-5, digits=6, decimals=4),
        }

    return {
        **conditions(),
        **bench.against_rotor(reference),
        "item": {"resolution": 0.0001},
        "item_settings": "Heater on (45 °C), digital output",
        "zero": bench.series(zero, 8e-5, decimals=4),
        "zero_drift": {"half_width": 0.0002},
        "points": [
            point(pressure) for pressure in (0.0603, 0.0902, 0.1307, 0.2011, 0.3004, 0.5017, 0.9021, 1.3033)
        ],
    }


def srg_method_a(
    item: TrueRotor = ITEM_ROTOR, reference: TrueRotor = REFERENCE_ROTOR, seed: int = 2
) -> Document:
    bench = Bench(seed)
    cycles = [
        {
            "reference_deceleration": bench.rotor(reference, pressure),
            "deceleration": bench.rotor(item, pressure),
            "residual_drag_after": bench.rotor(item, 0),
        }
        for pressure in (0.01982, 0.02006, 0.02031)
    ]
    return {
        **_rotor_run(30),
        **bench.against_rotor(reference),
        "nonuniformity": {"u": 0.001},
        "gas_composition": {"half_width": 1e-4},
        "residual_drag_before": bench.rotor(item, 0),
        "points": cycles,
    }


def srg_method_b(item: TrueRotor = ITEM_ROTOR, seed: int = 3) -> Document:
    bench, zero = Bench(seed), 0.00031
    points = [
        {
            "reference_reading": bench.series(
                _diaphragm_indication(pressure) + zero, 2e-5, digits=6, decimals=5
            ),
            "deceleration": bench.rotor(item, pressure),
        }
        for pressure in (0.1204, 0.2007, 0.3512, 0.6018, 1.0026, 1.5041)
    ]
    return {
        **_rotor_run(10),
        "reference": {**diaphragm_certificate(), "full_scale": 13.3, "resolution": 1e-5},
        "reference_zero": bench.series(zero, 1e-5, decimals=5),
        "reference_zero_drift": {"half_width": 5e-5},
        "nonuniformity": {"u": 0.001},
        "gas_composition": {"half_width": 1e-4},
        "residual_drag_before": bench.rotor(item, 0),
        "residual_drag_after": bench.rotor(item, 0),
        "points": points,
    }


def srg_reading_error(
    item: TrueRotor = ITEM_ROTOR, reference: TrueRotor = REFERENCE_ROTOR, seed: int = 4
) -> Document:
    bench, setting = Bench(seed), 0.972

    def displayed(pressure: float) -> Document:
        return bench.series(item.deceleration(pressure) * _pressure_per_deceleration(23) / setting, 5e-7)

    points = [
        {
            "reference_deceleration": bench.rotor(reference, each),
            "indication": displayed(each),
            "offset": displayed(0),
        }
        for each in (0.001003, 0.003012, 0.01005, 0.03008, 0.1002, 0.3011, 0.9014)
    ]
    return {
        **_rotor_run(10),
        **bench.against_rotor(reference),
        "accommodation_setting": setting,
        "points": points,
    }


def srg_pressure() -> Document:
    bench = Bench(5)
    return {
        "gas": "N2",
        "rotor": {**rotor_certificate(), "long_term_instability": {"u": 0.001}},
        "residual_drag": bench.rotor(REFERENCE_ROTOR, 0),
        "drag_drift": {"half_width": 4e-10},
        "temperature_error": {"u": 0.3},
        "points": [
            {"deceleration": bench.rotor(REFERENCE_ROTOR, pressure), "gas_temperature": GAS_TEMPERATURE}
            for pressure in (0.02, 0.2, 1.2)
        ],
    }
