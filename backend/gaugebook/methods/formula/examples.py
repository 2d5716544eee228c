"""Procedures to start from. Their figures are illustrations, for a laboratory to replace with its own."""

from typing import Any


def _input(name: str, label: str, role: str, unit: str = "", **more: Any) -> dict[str, Any]:
    return {"name": name, "label": label, "role": role, "unit": unit, **more}


THERMOMETER = {
    "title": "Thermometer by comparison in a bath",
    "summary": "The error of a digital thermometer, against a reference thermometer in a stirred"
    " liquid bath.",
    "equations": "t_bath = t_ref - E_ref + δt_drift + δt_uni + δt_stab\nE = t_ind - t_bath",
    "inputs": [
        _input("t_ref", "Reading of the reference", "reading", "°C", resolution=0.001, typical=20.012),
        _input("t_ind", "Indication", "indication", "°C", resolution=0.01, typical=20.05),
        _input("E_ref", "Reference thermometer", "reference", "K", at="t_ref"),
        _input("δt_drift", "Drift of the reference", "correction", "K", quantity={"half_width": 0.005}),
        _input("δt_uni", "Uniformity of the bath", "correction", "K", quantity={"half_width": 0.01}),
        _input(
            "δt_stab",
            "Stability of the bath",
            "correction",
            "K",
            quantity={"half_width": 0.005, "distribution": "arcsine"},
        ),
    ],
    "results": [
        {"name": "t_bath", "label": "Bath temperature", "unit": "°C"},
        {"name": "E", "label": "Error", "unit": "K", "certified": True},
    ],
    "lower_limit": "-0.2",
    "upper_limit": "0.2",
    "specification": "the maker's ±0.2 K",
    "rule": "four-way",
    "wording": "The probe was immersed beside the reference thermometer in a stirred liquid bath,"
    " and both were read "
    "once the temperature was steady. The error is the indication less the temperature of the bath.",
    "offers": "errors",
}

GAUGE_BLOCK = {
    "title": "Gauge block by mechanical comparison",
    "standard": "After EA-4/02, example S4",
    "summary": "The deviation of a gauge block's central length, against a reference block of the"
    " same nominal length.",
    "equations": "Δl = Δl_ref + δl_drift + d + δl_comp - L*(α*δt + δα*θ) - δl_centre",
    "inputs": [
        _input("L", "Nominal length", "nominal", "mm", typical=50),
        _input("d", "Difference on the comparator", "reading", "nm", typical=-94),
        _input("Δl_ref", "Reference block", "reference", "nm", typical=20),
        _input(
            "δl_drift",
            "Drift of the reference",
            "correction",
            "nm",
            quantity={"half_width": 30, "distribution": "triangular"},
        ),
        _input("δl_comp", "Linearity of the comparator", "correction", "nm", quantity={"half_width": 32}),
        _input("α", "Mean expansion coefficient", "constant", "1/K", quantity={"value": 11.5e-6}),
        _input("δt", "Difference in temperature", "correction", "K", quantity={"half_width": 0.05}),
        _input(
            "δα",
            "Difference in expansion",
            "correction",
            "1/K",
            quantity={"half_width": 2e-6, "distribution": "triangular"},
        ),
        _input("θ", "Temperature less 20 °C", "correction", "K", quantity={"half_width": 0.5}),
        _input("δl_centre", "Contact off the centre", "correction", "nm", quantity={"half_width": 6.7}),
    ],
    "results": [{"name": "Δl", "label": "Deviation of central length", "unit": "nm", "certified": True}],
    "wording": "The central length was compared with that of a reference block on a two-probe comparator. "
    "The deviation is the length at 20 °C less the nominal length.",
    "offers": "value",
}

MULTIMETER = {
    "title": "Multimeter, direct voltage",
    "standard": "After EA-4/02, example S9",
    "summary": "The error of a multimeter's indication of direct voltage, against a calibrator.",
    "equations": "E = V_ind - (V_set - E_cal + δV_rel + δV_floor)",
    "inputs": [
        _input("V_set", "Calibrator setting", "nominal", "V", typical=100),
        _input("V_ind", "Indication", "indication", "V", resolution=0.001, typical=100.004),
        _input("E_cal", "Calibrator", "reference", "V", at="V_set"),
        _input(
            "δV_rel", "Stability of the calibrator", "relative", of="V_set", quantity={"half_width": 2e-5}
        ),
        _input("δV_floor", "Noise and thermal voltages", "correction", "µV", quantity={"half_width": 50}),
    ],
    "results": [{"name": "E", "label": "Error", "unit": "mV", "certified": True}],
    "lower_limit": "-(2e-4*abs(V_set) + 3[mV])",
    "upper_limit": "2e-4*abs(V_set) + 3[mV]",
    "specification": "the maker's ±(0.02 % + 3 mV)",
    "rule": "binary",
    "wording": "The calibrator's output was applied to the multimeter's input. The error is the"
    " indication less the "
    "applied voltage.",
    "offers": "errors",
}

PROCEDURES: dict[str, dict[str, Any]] = {
    "thermometer": THERMOMETER,
    "gauge-block": GAUGE_BLOCK,
    "multimeter": MULTIMETER,
}
