"""Examples for ionisation, strain-frequency and McLeod gauges and the expansion rig."""

import math

from gaugebook.methods.vacuum.examples import (
    GAS_TEMPERATURE,
    REFERENCE_ROTOR,
    Bench,
    Document,
    TrueRotor,
    conditions,
    srg_method_b,
)

VOLUMES = {
    "first_small_volume": 100.3,
    "first_large_volume": 10_020.0,
    "second_small_volume": 50.1,
    "second_large_volume": 20_050.0,
}
GAUGE_VOLUME = 150.0
PLATE = {
    "lower_limit": 10,
    "full_scale": 1000,
    "expansion_coefficient": {"value": 5e-6, "u": 3e-6},
    "frequency_error": {"half_width": 0.5},
}
PLATE_SIZES = {"plate_side": 900, "plate_thickness": 75, "gap": 3, "plate_density": 2330}
PRIMARY = {
    "kind": "primary-standard",
    "lowest_pressure": 1e-3,
    "highest_pressure": 1500,
    "relative_uncertainty": {"U": 0.004, "k": 2},
}


def expansion_ratio() -> float:
    first_small, first_large, second_small, second_large = VOLUMES.values()
    return (
        first_small
        / (first_small + first_large + second_small)
        * second_small
        / (second_small + second_large + GAUGE_VOLUME)
    )


def rotor_against_rig(rotor: TrueRotor) -> Document:
    """Method B, at the pressures that the rig generates."""
    bench = Bench(8)
    points = [
        {
            "reference_initial_pressure": initial,
            "deceleration": bench.rotor(rotor, initial * expansion_ratio()),
        }
        for initial in (5000, 9000, 15_000, 25_000, 42_000, 65_000)
    ]
    unused = ("reference", "reference_zero", "reference_zero_drift", "nonuniformity")
    run = {name: value for name, value in srg_method_b(rotor).items() if name not in unused}
    rig = {
        "gauge_volume": {"value": GAUGE_VOLUME, "half_width": 3},
        "residual_pressure": {"value": 2e-6, "half_width": 1e-6},
    }
    return run | rig | {"points": points, "temperature_ratio_error": {"u": 2e-4}}


def ion_sensitivity(reference: TrueRotor = REFERENCE_ROTOR) -> Document:
    bench, zero = Bench(6), 4.5e-12
    points = [
        {
            "reference_deceleration": bench.rotor(reference, pressure),
            "collector_current": bench.series(sensitivity * 1e-4 * pressure + zero, 1e-7 * 1e-1 * pressure),
        }
        for pressure, sensitivity in (
            (3.01e-4, 0.1009),
            (9.02e-4, 0.1012),
            (3.003e-3, 0.1014),
            (9.01e-3, 0.1011),
        )
    ]
    return {
        **conditions(),
        **bench.against_rotor(reference),
        "item": {"potentials": "Anode 180 V, cathode 30 V", "filament": "Iridium, yttria-coated"},
        "emission_current": {"value": 0.1, "U": 0.0002, "k": 2},
        "degassing": "3 min, 12 h before",
        "collector_gain": {"U": 0.002, "k": 2},
        "zero": bench.series(zero, 1e-13, digits=3),
        "points": points,
    }


def strain_frequency_calibration() -> Document:
    bench = Bench(7)

    def point(pressure: float, error: float) -> Document:
        frequency = math.sqrt(
            512.1**2 + pressure * (1 + error) * (1 + 5e-6 * (GAS_TEMPERATURE - 20)) / 9.75e-6
        )
        return {
            "calibration_pressure": pressure,
            "frequency": bench.series(frequency, 0.3, digits=7, decimals=1),
        }

    points = (
        (10.03, 0.001),
        (20.11, 0.0018),
        (50.07, -0.002),
        (100.4, 0.0021),
        (200.2, 0),
        (500.6, -0.0017),
        (998.5, -0.001),
    )
    return {
        **conditions(),
        "item": PLATE | PLATE_SIZES,
        "reference": dict(PRIMARY),
        "zero": bench.series(512.1, 0.15, decimals=1),
        "points": [point(*each) for each in points],
    }


def published_strain_frequency_budget() -> Document:
    return {
        "frequency": {"value": 1133.88, "u": 0.58},
        "temperature": {"value": 21, "u": 0.15},
        "conversion_factor": {"value": 9.77e-6, "u": 4.4e-8},
        "natural_frequency": {"value": 512, "u": 0.58},
        "expansion_coefficient": {"value": 5e-6, "u": 3e-6},
        "repeatability": {"u": 0.02},
        "higher_standard": {"u": 0.0033},
    }


def mcleod_pressure() -> Document:
    gauge = {
        "constant": {"value": 0.00262, "u": 3e-5},
        "depression": {"value": 0.22, "u": 0.01},
        "end_correction": {"value": 0.35, "u": 0.02},
        "closed_end": 200,
        "scale_error": 0.03,
        "gravity": 9.8127,
    }
    levels = ((199.9, 182.4), (199.85, 146.1), (199.9, 112.75))
    return {
        "gauge": gauge,
        "temperature": {"value": 21.2, "half_width": 0.5},
        "points": [
            {"comparison_level": comparison, "measuring_level": measuring} for comparison, measuring in levels
        ],
    }


def expansion_pressure() -> Document:
    volumes = {name: {"value": volume, "u": round(0.002 * volume, 2)} for name, volume in VOLUMES.items()}
    return {
        "rig": {**volumes, "initial_pressure_error": {"u": 20}},
        "gauge_volume": {"value": GAUGE_VOLUME, "half_width": 3},
        "points": [
            {"initial_pressure": each, "temperature_before": 20.3, "temperature_after": 20.5}
            for each in (10_000, 40_000, 100_000)
        ],
    }
