"""Schemes that a laboratory may adopt, and then edit."""

import itertools
from typing import Any


def _scheme(title: str, source: str, levels: dict[str, str], **rest: Any) -> dict[str, Any]:
    """Any level may pass the unit to any below it."""
    return {
        "title": title,
        "source": source,
        "levels": [{"name": name, "receives_by": how} for name, how in levels.items()],
        "transfers": [
            {"source": upper, "target": lower} for upper, lower in itertools.combinations(levels, 2)
        ],
        **rest,
    }


def _ranges(
    label: str, names: list[str], unit: str, spans: dict[str, tuple[float, float]]
) -> list[dict[str, Any]]:
    shared = {"label": label, "names": names, "unit": unit}
    return [
        {"level": level, "lower": lower, "upper": upper, **shared} for level, (lower, upper) in spans.items()
    ]


def _limit(level: str, label: str, names: list[str], percent: float) -> dict[str, Any]:
    return {"level": level, "label": label, "names": names, "unit": "%", "largest": percent}


_GRADES = [f"Working standard, grade {grade}" for grade in range(1, 5)]
_SECONDARY, _WORKING, _IN_USE = "Secondary standard", "Working standard", "Working instrument"
_VACUUM = {"Expansion rig": 3, "Membrane gauge": 6, "McLeod gauge, grade 1": 6, "McLeod gauge, grade 2": 15}

PRESETS = {
    "mass-traceability-scheme": _scheme(
        "Mass",
        "The Russian state scheme, as Kamenskikh's dissertation describes it",
        {
            "Realisation": "The Planck constant",
            "Primary standard": "Comparison at the BIPM",
            "Copy standard": "A design in a sealed comparator",
            "Secondary working standard": "Subdivision and multiplication",
            **dict.fromkeys(_GRADES, "Comparison"),
            "Weight in use": "Comparison, or direct loading",
        },
        unranked=["check_standards", "added_weights", "mass-sorption-transfer"],
        # The three upper levels are kilograms that serve other values by subdivision, so they have no range.
        ranges=_ranges(
            "Nominal value",
            ["nominal_value"],
            "g",
            {
                "Secondary working standard": (0.001, 2e4),
                **dict.fromkeys(_GRADES, (0.001, 5e6)),
                "Weight in use": (0.001, 2e9),
            },
        ),
    ),
    "ultrasound-hierarchy": _scheme(
        "Ultrasonic power in water",
        "Each limit is the upper end of the published span",
        {
            _SECONDARY: "Regional key comparisons",
            _WORKING: "Indirect measurement",
            _IN_USE: "Direct measurement",
        },
        ranges=[
            *_ranges(
                "Power",
                ["power", "reference_power"],
                "W",
                {_SECONDARY: (0.005, 4), _WORKING: (0.005, 1), _IN_USE: (0.05, 10)},
            ),
            *_ranges(
                "Frequency",
                ["frequency"],
                "MHz",
                {_SECONDARY: (0.5, 20), _WORKING: (0.5, 20), _IN_USE: (0.5, 15)},
            ),
        ],
        limits=[
            _limit(_SECONDARY, "U of the power", ["power"], 7),
            _limit(_WORKING, "U", ["power", "conductance"], 10),
            _limit(_IN_USE, "Permissible error", ["relative_error_limit"], 20),
        ],
    ),
    "mi-111-76": _scheme(
        "Vacuum, after MI 111-76",
        "MI 111-76",
        {"National standard": "Realisation", **dict.fromkeys(_VACUUM, "Direct comparison")},
        unranked=["expansion-volumes"],
        transfers=[
            *({"source": "National standard", "target": level} for level in _VACUUM),
            *({"source": level, "target": "McLeod gauge, grade 2"} for level in list(_VACUUM)[:3]),
        ],
        limits=[
            _limit(level, "Error bound δ", ["error_bound"], percent) for level, percent in _VACUUM.items()
        ],
    ),
}
