"""The verification of a static expansion rig under MI 111-76."""

from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.method import Method
from gaugebook.methods.quantity import Quantity, Readings
from gaugebook.methods.readings import included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import mi_rules, verification_examples
from gaugebook.methods.vacuum.expansion import (
    RATIO,
    RIG,
    VESSELS,
    Expansion,
    RigInUse,
    RigVolumes,
    VerifiedRig,
)
from gaugebook.methods.vacuum.mi_rules import ROWS, Verification, VerificationInputs, operation
from gaugebook.methods.vacuum.properties import BuiltIn
from gaugebook.methods.vacuum.reference_inputs import ReferenceReadings
from gaugebook.methods.vacuum.sections import EQUIPMENT, item_slot

REPEATS = Check("expansion-repeats", "warn", "There are fewer than 20 expansions", "Make more.")
LOWER_END = Check(
    "expansion-lower-end",
    "warn",
    "The comparison is more than ten times above the lower end of the range",
    departure=True,
)


class RigItem(RigInUse):
    built_in_instrument: BuiltIn = False


class ExpansionReading(ReferenceReadings):
    initial_pressure: Annotated[Readings, About("Initial pressure", symbol="p_1", unit="Pa", above=0)]
    residual_pressure: Annotated[Readings, About("Residual pressure", symbol="p_0", unit="Pa", at_least=0)]


class RigInputs(VerificationInputs):
    item: Annotated[
        RigItem,
        About("Rig to verify", section=EQUIPMENT),
        item_slot(RIG.id, supplements=(RigVolumes.kind_name(),)),
    ]
    attached_volume: Annotated[
        Quantity | None,
        About(
            "Volume of the reference gauge",
            symbol="V_g",
            unit="cm³",
            at_least=0,
            section=Section(13, EQUIPMENT.title),
        ),
    ] = None
    points: Annotated[
        list[ExpansionReading],
        ROWS,
        operation(34, "Comparison", "20 expansions to the lower limit of the range."),
    ] = []


def model(inputs: RigInputs, sources: Sources, report: Report) -> None:
    rig = inputs.item
    verification = Verification(inputs, 3.0, rig.built_in_instrument, sources, report)
    needs = {"points": included(inputs.points), "attached_volume": inputs.attached_volume or rig.ratio}
    verification.operations.perform(
        "Comparison", lambda: _compare(inputs, verification, sources, report), needs
    )
    stated = {name: sources.take(getattr(rig, name)) for name in rig.volumes or ["ratio"]}
    report.offer("item", VerifiedRig, **stated, error_bound=verification.bound)
    verification.finish("a reference expansion rig")


def _compare(inputs: RigInputs, verification: Verification, sources: Sources, report: Report) -> None:
    rig, pressures = inputs.item, verification.pressures("points", inputs.points)
    expansion = Expansion.of(rig, sources.take(inputs.attached_volume), "item", sources)
    report.result("ratio", RATIO, expansion.ratio)
    for name, volume in rig.volumes.items():
        report.result(name, VESSELS[name], sources.take(volume))
    alpha, beta, gamma = expansion.alpha.value, expansion.beta.value, expansion.gamma.value
    typed = {
        index: (
            inputs.points[index].initial_pressure.estimate,
            inputs.points[index].residual_pressure.estimate,
        )
        for index in pressures
    }
    found = {
        index: initial * expansion.ratio.value + residual / (1 + gamma)
        for index, (initial, residual) in typed.items()
    }
    first = next(iter(typed))
    initial, residual = typed[first]
    report.figure("initial_pressure", "First expansion: p₁", initial, "Pa", digits=7)
    report.figure("residual_pressure", "First expansion: p₀", residual, "Pa")
    report.figure("first_pressure", "First expansion: p", found[first], "Pa", digits=5)
    if rig.volumes:
        linearised = alpha * gamma * (1 - alpha - beta - gamma) * initial + residual
        report.figure(
            "first_pressure_linearised",
            "The same by the first-order formula of MI 111-76",
            linearised,
            "Pa",
            digits=5,
        )
        for name, symbol, value in (("alpha", "α", alpha), ("beta", "β", beta), ("gamma", "γ", gamma)):
            report.figure(name, f"Volume ratio {symbol}", value, digits=4)
    verification.compare(found, pressures)
    if rig.lower_limit and min(found.values()) > 10 * rig.lower_limit:
        report.flag(LOWER_END)
    if len(pressures) < mi_rules.FEWEST_READINGS:
        report.flag(REPEATS)


METHOD = Method(
    id="static-expansion-verification",
    version=1,
    title="Verification of an expansion rig",
    summary="The pressure that its volumes give, against a reference gauge at the lower end of its range.",
    standard=mi_rules.STANDARD,
    document=mi_rules.DOCUMENT,
    is_verification=True,
    inputs=RigInputs,
    model=model,
    checks=(REPEATS, LOWER_END, *mi_rules.CHECKS),
    example=verification_examples.expansion,
)
