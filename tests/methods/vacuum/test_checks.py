import pytest

from gaugebook.formats.presentation import Presentation
from gaugebook.methods.catalogue import methods
from gaugebook.methods.fields import walk
from gaugebook.methods.problems import InvalidInputError
from tests.methods.vacuum.worked import CASES, evaluate, inputs_of


def changed(name, path, value):
    inputs = node = inputs_of(name)
    *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
    for part in parents:
        node = node[part]
    node[last] = value
    return inputs


def series(*readings):
    return {"observations": list(readings)}


def rotor_at(deceleration):
    return series(*[deceleration] * 5)


COLD_THERMOMETER = {"points": [{"indication": each, "error": {"value": 0, "u": 0.01}} for each in (0, 10)]}
ABOVE_TWO_PASCAL = inputs_of("srg-reading-error")["points"][3] | {
    "reference_deceleration": rotor_at(8e-4),
    "indication": rotor_at(2.1),
}
FIRING = [
    ("direct-cdg", "reference.gas_dependent", True, None),
    ("srg-a", "gas", "Ar", "reference-gas"),
    ("direct-cdg", "points.0.reference_reading", series(0.9, 0.9, 0.9), "reference-range"),
    ("direct-cdg", "thermometer", COLD_THERMOMETER, "thermometer-range"),
    ("direct-cdg", "base_pressure", 0.21, "base-pressure"),
    ("direct-cdg", "base_pressure", 0.19, None),
    ("direct-cdg", "highest_room_temperature", 23.75, None),
    ("direct-cdg", "highest_room_temperature", 23.76, "room-temperature-change"),
    ("direct-cdg", "limits", {"lowest_room_temperature": 23}, "room-temperature"),
    ("direct-cdg", "zero", None, "zero-missing"),
    ("srg-b", "reference_zero", None, "zero-missing"),
    ("direct-cdg", "points.5.indication", series(101000, 101000, 101000), "gross-error"),
    ("direct-cdg", "gas_purity", 99.89, "gas-purity"),
    ("direct-cdg", "gas_purity", 99.9, None),
    ("direct-cdg", "points.0.gas_temperature", None, "gas-temperature"),
    ("direct-cdg", "temperature_error", {"u": 0.26}, "apparatus-quality"),
    ("direct-cdg", "item.resolution", 0.0001, "reference-quality"),
    ("direct-cdg", "item.relative_accuracy", 0.1, "reference-quality"),
    ("direct-cdg", "points.1.indication", series(4.97, 4.98), "few-readings"),
    ("direct-cdg", "points.1.indication", {"value": 4.97, "U": 0.02, "k": 2}, None),
    ("direct-cdg", "points.2", inputs_of("direct-cdg")["points"][0], "pressure-order"),
    ("srg-reading-error", "reference.pressure_coefficient", None, "srg-range"),
    ("srg-reading-error", "points.3", ABOVE_TWO_PASCAL, "srg-range"),
    ("srg-reading-error", "points.0.offset", None, "residual-drag-missing"),
    ("srg-a", "reference_residual_drag", None, "residual-drag-missing"),
    ("srg-a", "residual_drag_before", None, "residual-drag-missing"),
    ("srg-a", "points.2.residual_drag_after", None, "residual-drag-missing"),
    ("srg-b", "residual_drag_after", None, "residual-drag-missing"),
    ("srg-a", "accommodation_setting", 0.98, "srg-settings"),
    ("srg-a", "viscosity_setting", 1.8e-5, None),
    ("srg-b", "reference.full_scale", 1333, "srg-reference"),
    ("srg-b", "reference.equipment_kind", "ionisation-gauge", "srg-reference"),
    ("srg-a", "warm_up_time", 2.9, "srg-warm-up"),
    ("srg-a", "item.warm_up_time", 13, "srg-warm-up"),
    ("srg-a", "item.rotor_density", 5000, "accommodation-implausible"),
    ("srg-a", "points.2.reference_deceleration", rotor_at(1.25e-5), "method-a-pressure"),
    ("srg-a", "points.0.deceleration", series(*[8.09e-6] * 4), "method-a-readings"),
    ("srg-a", "sampling_time", 10, "method-a-sampling"),
    ("srg-a", "points.1.excluded", "The valve stuck", "method-a-cycles"),
    ("srg-b", "points.0.deceleration", series(*[4.567e-5] * 4), "method-b-readings"),
    ("srg-b", "points.0.deceleration", series(*[4.567e-5] * 6), "method-b-extra-readings"),
    ("srg-b", "sampling_time", 30, "method-b-sampling"),
    ("srg-b", "points.5.deceleration", rotor_at(5.9e-4), "method-b-slope"),
    ("srg-use", "points.0.frequency", 441, "residual-drag-frequency"),
]


@pytest.mark.parametrize(("name", "path", "value", "check"), FIRING)
def test_one_change_fires_one_check(name, path, value, check):
    fired = [each.id for each in evaluate(name, changed(name, path, value)).checks]

    assert fired == ([check] if check else [])


def test_checks_that_need_two_changes():
    def fired(name, inputs):
        return {each.id for each in evaluate(name, inputs).checks}

    heated = inputs_of("direct-cdg")
    heated["reference"] |= {"head_temperature": 45, "gas_temperature": 21.5}
    shared_offset = changed("srg-reading-error", "points.0.offset", None) | {
        "zero": series(0.00135, 0.001351)
    }
    too_high = changed("srg-b", "points.5.reference_reading", series(*[2.2] * 5))

    assert fired("direct-cdg", heated) == {"transpiration-temperature"}
    assert fired("direct-cdg", inputs_of("direct-cdg", chamber_volume=19, attached_volume=1)) == {
        "apparatus-quality"
    }
    assert fired("srg-reading-error", shared_offset) == {"srg-offset-per-point"}
    assert fired("srg-b", too_high) == {"method-b-pressure", "srg-range"}


def test_a_point_outside_the_reference_gets_no_result():
    results = evaluate("direct-blocked").results

    assert "points.0.relative_error" in results
    assert "points.1.relative_error" not in results


@pytest.mark.parametrize("name", ["direct-cdg", "srg-a", "srg-b", "srg-reading-error", "srg-use"])
@pytest.mark.parametrize("wrong", [None, 0, -1, 1e55, 1e-300, "x", [], {"u": 1e50}, {"observations": []}])
def test_any_one_wrong_field_gives_a_result_or_a_sentence(name, wrong):
    refused = 0
    for entry in walk(methods()[CASES[name].method].inputs, inputs_of(name)):
        if entry.row not in (None, 0):
            continue
        try:
            shown = Presentation(evaluate(name, changed(name, entry.path, wrong)), "up")
        except InvalidInputError:
            refused += 1
        else:
            assert (
                "nan"
                not in str([shown.summary, shown.tables, shown.facts, shown.printed_budgets]).lower().split()
            )
    assert refused
