"""The demo's mass laboratory: a kilogram over the years, work in vacuum, and a customer's set."""

import random
from typing import Any

from gaugebook.cli.demo import mass_standards
from gaugebook.cli.demo.desk import MAKER, Desk, Story, slot, stated
from gaugebook.cli.demo.mass_standards import OWN, Standards
from gaugebook.methods.mass import examples
from gaugebook.methods.mass.design_templates import TEMPLATES
from gaugebook.methods.mass.limits import DEFAULT_LIMITS

_RECEIVED = {"condition_on_receipt": "Clean, in its case"}


def mass_laboratory(desk: Desk, thermometer: int, customer: int) -> Story:
    yield 1560
    kilogram = mass_standards.register_kilogram(desk)
    for year, days_ago in enumerate((1550, 1190, 820, 460, 100)):
        yield days_ago
        mass_standards.certify_kilogram(desk, kilogram, year)
    standards = mass_standards.register_standards(desk, kilogram)
    yield 70
    copy = desk.register(
        "weight",
        "Working kilogram",
        serial_number="K-042",
        properties={
            "nominal_value": 1000,
            "material": "stainless-steel",
            "expansion_coefficient": 4.8e-5,
            "surface_area": stated(151.2, 0.3),
            "long_term_instability": {"u": 0.005},
        },
        **OWN,
    )
    _find_volume(desk, standards, copy, thermometer)
    yield 60
    stages = [{"reading": each} for each in (0.512, 0.371, 0.338)]
    desk.record(
        copy,
        "cleaning",
        "Wiped with hexane, then rinsed with ethanol.",
        details={"solvent": "alcohol", "stages": stages},
    )
    yield from _work_in_vacuum(desk, standards, copy)
    yield 28
    _subdivide_a_milligram(desk, standards)
    yield 16
    _calibrate_a_set(desk, standards, customer)
    yield 9
    properties = {"nominal_value": 1000, "accuracy_class": "F1", "material": "stainless-steel"}
    weight = desk.register(
        "weight",
        "Weight, 1 kg",
        manufacturer=MAKER,
        serial_number="W-7731",
        customer_id=customer,
        properties=properties,
    )
    inputs = standards.in_use(examples.conventional_comparison()) | _against(weight, standards.kilogram)
    desk.issue(desk.measure("mass-conventional-comparison", inputs, order_reference="MB-2340", **_RECEIVED))
    yield 5
    pair = [{"weight": slot(each)} for each in (standards.kilogram, copy)]
    desk.record(copy, "transfer", details={"medium": "air"})
    desk.issue(
        desk.measure(
            "mass-comparator-repeatability",
            examples.comparator_repeatability() | {"item": slot(standards.comparator), "references": pair},
        )
    )


def _against(item: int, reference: int) -> dict[str, Any]:
    return {"items": [{"weight": slot(item)}], "references": [{"weight": slot(reference)}]}


def _find_volume(desk: Desk, standards: Standards, weight: int, thermometer: int) -> None:
    equipment = {
        "item": slot(weight),
        "references": [{"weight": slot(standards.kilogram)}],
        "water_references": standards.of(500, 200, 100, 50, 20, 2, 2),
        "water_thermometer": slot(thermometer),
    }
    inputs = standards.in_use(examples.hydrostatic_volume()) | equipment
    desk.issue(desk.measure("mass-hydrostatic-volume", inputs))


def _work_in_vacuum(desk: Desk, standards: Standards, weight: int) -> Story:
    yield 48
    inputs = standards.in_use(examples.true_comparison()) | _against(weight, standards.kilogram)
    desk.issue(desk.measure("mass-true-comparison", inputs))
    artefacts = desk.register(
        "weighing-artefacts",
        "Buoyancy and sorption artefacts",
        serial_number="A-11",
        properties=examples.ARTEFACTS,
        **OWN,
    )
    yield 44
    desk.issue(
        desk.measure(
            "mass-artefact-vacuum-constants",
            standards.in_use(examples.vacuum_constants()) | {"item": slot(artefacts)},
        )
    )
    yield 40
    container = desk.register(
        "storage-container", "Vacuum container", serial_number="VC-2", manufacturer=MAKER
    )
    desk.record(weight, "transfer", details={"medium": "vacuum", "container_id": container})
    for hours, pascals in ((1, 420), (3, 550), (6, 710)):
        desk.record(container, "pressure-reading", details={"pressure": pascals, "hours_sealed": hours})
    yield 39
    desk.record(container, "pressure-reading", details={"pressure": 930, "hours_sealed": 24})
    carried = {"item": slot(artefacts), "medium": "air", "items": [{"weight": slot(weight)}]}
    desk.issue(
        desk.measure("mass-sorption-transfer", standards.in_use(examples.sorption_transfer()) | carried)
    )


def _subdivide_a_milligram(desk: Desk, standards: Standards) -> None:
    whole = desk.register("set", "Sub-milligram weights", serial_number="S-08", **OWN)
    members = []
    for milligrams, mark in ((0.5, ""), (0.2, ""), (0.2, "*"), (0.1, ""), (0.05, ""), (0.05, "*")):
        properties = {"nominal_value": milligrams / 1000, "mark": mark, "material": "aluminium"}
        members.append(
            desk.register(
                "weight", f"{milligrams}\u00a0mg{mark}", parent_id=whole, properties=properties, **OWN
            )
        )
    equipment = {
        "references": standards.of(0.001),
        "items": [{"weight": slot(each)} for each in members],
        "comparator": slot(standards.microbalance),
    }
    inputs = standards.in_use(examples.published_design() | examples.in_air()) | equipment
    remarks = "The readings are those of protocol 08/2020 in Kamenskikh's dissertation on GET 3-2020 (VNIIM)."
    desk.issue(desk.measure("mass-weighing-design", inputs, remarks=remarks))


def _calibrate_a_set(desk: Desk, standards: Standards, customer: int) -> None:
    """The kilogram by comparison, and then each decade from the smallest weight of the one above."""
    members = desk.register_set(
        accuracy_class="E2", largest="1000", smallest="0.001", serial_number="S-20551", customer_id=customer
    )
    chance, apparent = (
        random.Random(8),
        {
            "R1": mass_standards.KILOGRAM_HISTORY[-1],
            **{f"C{number}": 0.0 for number in range(1, 6)},
            "C6": 0.0019,
        },
    )
    for number, member in enumerate(members, start=1):
        grams = member.properties["nominal_value"]
        if grams >= 1:
            desk.amend(member, density=stated(8000, 30), density_measured=True)
        apparent[f"T{number}"] = chance.uniform(-0.4, 0.4) * (
            DEFAULT_LIMITS.maximum_error("E2", grams) or 0.0
        )
    comparisons = 2 * TEMPLATES["pairs-2"].comparisons(["R1", "T1"])
    cycles = examples.Bench(9, 4, 0.002).design(comparisons, apparent, 3)
    for decade in range(6):
        labels = [*(f"T{4 * decade + place}" for place in range(1, 6)), f"C{decade + 1}"]
        rows = TEMPLATES["10-5-2-2-1-1"].comparisons(labels, step=decade + 2)
        cycles += examples.Bench(20 + decade, 4, 0.002 if decade < 2 else 0.00015).design(
            rows, apparent, 3, first=len(comparisons) + 1
        )
        comparisons += rows
    inputs = {
        "references": [{"weight": slot(standards.kilogram)}],
        "items": [{"weight": slot(member.id)} for member in members],
        "check_standards": standards.of(100, 10, 1, 0.1, 0.01, 0.001),
        "further_comparators": [{"comparator": slot(standards.microbalance)}],
        "comparisons": comparisons,
        "cycles": cycles,
        "state_conformity": True,
        **examples.in_air(),
    }
    desk.issue(
        desk.measure("mass-weighing-design", standards.in_use(inputs), order_reference="MB-2317", **_RECEIVED)
    )
