"""The masses of a run, as a table for the certificate, with their verdicts and their offer to later work."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

from gaugebook.methods.evaluation import Cell, Fact, Measurand
from gaugebook.methods.fields import fields_of
from gaugebook.methods.mass import densities, r111
from gaugebook.methods.mass.equipment import SURFACE
from gaugebook.methods.mass.inputs import PRINTED
from gaugebook.methods.mass.limits import MassLimits
from gaugebook.methods.mass.statements import WeightMass
from gaugebook.methods.mass.vocabulary import BASES, nominal_of
from gaugebook.methods.mass.weighing import Weighing
from gaugebook.methods.mass.weights import Load, Weight
from gaugebook.methods.method import fact_of
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Report, Text
from gaugebook.metrology.coverage import TWO_SIGMA
from gaugebook.metrology.decisions import Verdict
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, total


def measurands(basis: str, medium: str) -> dict[str, Measurand]:
    name = BASES[basis] + (" in vacuum" if medium == "vacuum" else "")
    symbol = "m_c" if basis == "conventional" else "m"
    in_mg = partial(Measurand, unit="mg")
    return {
        "mass": Measurand(label=name, symbol=symbol, unit="g"),
        "deviation": in_mg(label="Deviation from nominal", symbol="Δm"),
        "conventional_deviation": in_mg(label="Conventional mass less nominal", symbol="Δm_c"),
        "buoyancy": in_mg(label="Buoyancy correction", symbol="δm_b"),
        "gravity": in_mg(label="Correction for height", symbol="δm_g"),
        "type_a": in_mg(label="Type A uncertainty of the transfer", symbol="u_A"),
        "repeatability_factor": Measurand(label="Factor of the repeatability", symbol="K_1"),
        "volume": Measurand(label="Volume at 20 °C", symbol="V_20", unit="cm³"),
        "density": Measurand(label="Density at 20 °C", symbol="ρ", unit="kg/m³"),
    }


def report_masses(
    weighing: Weighing, items: Sequence[Load], rows: Mapping[int, dict[str, Uncertain]]
) -> None:
    """`rows` has each item's `deviation` and `type_a` part, by the item's index."""
    inputs, report = weighing.inputs, weighing.report
    is_true, in_air = inputs.basis == "true", inputs.medium == "air"
    states_conventional = is_true and in_air and inputs.state_conformity
    air = weighing.atmosphere.mean_density
    texts: dict[int, dict[str, Text]] = {}
    for index, row in rows.items():
        load = items[index]
        if abs(row["deviation"].value) > 0.2 * load.nominal:
            raise InvalidInputError.at(
                load.path, "comes out more than 20 % from its nominal value: check the unit of the readings"
            )
        row["deviation"] = weighing.settled(load, row["deviation"])
        row["mass"] = (load.nominal + row["deviation"]) / 1000
        if states_conventional:
            row["conventional_deviation"] = (
                densities.conventional_mass(1000 * row["mass"], load.volume_and_density[0]) - load.nominal
            )
        texts[index] = {"Weight": load.weight.name, "Asset no.": load.weight.asset_number}
        if is_true:
            texts[index]["Type A part of u"] = Fact(value=1000 * row["type_a"].value, unit="µg", digits=2)
        report.offer(
            load.path,
            WeightMass,
            nominal_value=load.weight.nominal_value,
            basis=inputs.basis,
            medium=inputs.medium,
            deviation=row["deviation"],
            air_density=air.value if air else None,
            scale_basis=weighing.scale_basis,
        )
    names = measurands(inputs.basis, inputs.medium)
    certified = ["deviation", *(["conventional_deviation"] if states_conventional else [])]
    printed = ["Weight", "Asset no.", "mass", *certified, *(["Type A part of u"] if is_true else [])]
    nominals = {index: nominal_of("", items[index].weight.nominal_value) for index in rows}
    report.table(
        "items",
        "Masses",
        rows,
        names,
        printed=printed,
        certified=certified,
        texts=texts,
        whole_of={"mass": "deviation"},
        nominals=nominals,
    )
    _report_volumes({index: items[index] for index in rows}, report)
    if inputs.state_conformity:
        _report_conformity(
            weighing,
            {index: items[index] for index in rows},
            "conventional_deviation" if is_true else "deviation",
        )


def report_sums(weighing: Weighing, stacks: Sequence[Mapping[Load, Uncertain]]) -> None:
    """Each stack has its weights with their deviations."""
    grams = [math.fsum(load.weight.nominal_value for load in stack) for stack in stacks]
    deviations = [total([weighing.settled(*each) for each in stack.items()]) for stack in stacks]
    weighing.report.table(
        "sums",
        "Stacks",
        {
            index: {"mass": grams[index] + each / 1000, "deviation": each}
            for index, each in enumerate(deviations)
        },
        measurands(*weighing.tags)
        | {"deviation": Measurand(label="Deviation of the stack", symbol="Δm", unit="mg")},
        printed=["Weights", "mass", "deviation"],
        certified=["deviation"],
        texts={
            index: {"Weights": " + ".join(load.weight.name for load in stack)}
            for index, stack in enumerate(stacks)
        },
        whole_of={"mass": "deviation"},
        nominals={index: nominal_of("", each) for index, each in enumerate(grams)},
    )


def _report_volumes(loads: Mapping[int, Load], report: Report) -> None:
    rows: dict[int, dict[str, Text]] = {}
    for index, load in loads.items():
        if load.has_volume:
            volume, density = load.volume_and_density
            rows[index] = {
                "Weight": load.weight.name,
                "Volume at 20 °C (k = 2)": Fact(value=volume.value, U=2 * volume.u, unit="cm³", digits=6),
                "Density (k = 2)": Fact(value=density.value, U=2 * density.u, unit="kg/m³", digits=6),
                "Source": "Measured" if load.weight.is_measured else "Assumed",
            }
    report.listing("volumes", "Volumes and densities", rows)


def _report_conformity(weighing: Weighing, loads: Mapping[int, Load], key: str) -> None:
    limits, report = weighing.inputs.limits, weighing.report
    classed = {index: load for index, load in loads.items() if load.weight.accuracy_class}
    if weighing.inputs.probability < TWO_SIGMA - 1e-4:
        raise InvalidInputError.at("state_conformity", "needs a coverage of at least 95.45 %, or k = 2")
    if not classed:
        raise InvalidInputError.at("state_conformity", "needs a weight that has its class in the register")
    if any(f"items.{index}.{key}" not in report.measured for index in classed):
        raise InvalidInputError.at(
            "state_conformity", "needs conventional masses, and so masses that hold in air"
        )
    rows = {index: _verdicts(load, f"items.{index}.{key}", limits) for index, load in classed.items()}
    report.judges |= {f"items.{index}.{key}": partial(_overall, row) for index, row in rows.items()}
    rule = (
        "Under OIML R 111-1, a weight passes if U is at most a third of the"
        " maximum permissible error (MPE), and its "
        "conventional mass is within MPE − U of nominal. Unrounded figures"
        " decide. An assumed density is not tested."
    )
    report.listing("conformity", "Conformity with OIML R 111", rows, note=rule)
    surface = [spec for spec in fields_of(Weight) if spec.about.section == SURFACE]
    entered = {
        index: {
            spec.about.label: fact_of(spec.about, value, "")
            for spec in surface
            if (value := getattr(load.weight, spec.name)) not in (None, "")
        }
        for index, load in classed.items()
    }
    report.listing("surface", "Magnetism and surface", {index: row for index, row in entered.items() if row})
    report.facts.append(Fact(heading=PRINTED, label="Tables of R 111", text=limits.provenance))


def _overall(row: Mapping[str, Text], cells: Mapping[str, Cell]) -> Verdict | None:
    facts = {name: each(cells) if callable(each) else each for name, each in row.items()}
    codes = {name: each.code for name, each in facts.items() if isinstance(each, Fact)}
    if any(code.startswith("fail") for code in codes.values()):
        return "fail"
    return "pass" if codes["Mass"] == "pass" else None


def _verdicts(load: Load, result: str, limits: MassLimits) -> dict[str, Text]:
    weight = load.weight
    rated = (limits, weight.accuracy_class or "", weight.nominal_value)
    maximum_error = limits.maximum_error(*rated[1:])
    density = load.volume_and_density[1] if weight.is_measured else None

    def of_the_mass(cells: Mapping[str, Cell]) -> Fact:
        return r111.stated(r111.mass_verdict(maximum_error, cells[result].value, cells[result].U))

    return {
        "Weight": weight.name,
        "Class": rated[1],
        "MPE": "–" if maximum_error is None else write_plain(maximum_error, "mg"),
        "Mass": of_the_mass,
        "Density": r111.stated(
            r111.density_verdict(*rated, density.value if density else None, 2 * density.u if density else 0)
        ),
        "Magnetism": r111.stated(r111.magnetism_verdict(*rated, weight.susceptibility, weight.polarisation)),
        "Roughness": r111.stated(r111.roughness_verdict(*rated, weight.roughness_rz, weight.roughness_ra)),
    }
