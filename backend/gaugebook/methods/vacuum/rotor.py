"""The spinning rotor gauge (ISO 24477): pressure from deceleration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.gases import GASES, Gas
from gaugebook.methods.vacuum.statements import RotorConstants
from gaugebook.metrology.correlated import correlate
from gaugebook.metrology.uncertain import Uncertain

HIGHEST_PRESSURE = 2.0
HIGHEST_LINEAR_PRESSURE = 0.03
DRAG_MATTERS_BELOW = 0.01


class Rotor(Form):
    """Diameter and density are exact: the accommodation factor absorbs their errors."""

    rotor_diameter: shared.RotorDiameter
    rotor_density: shared.RotorDensity


def pressure_per_deceleration(rotor: Rotor | RotorConstants, gas: Gas, temperature: Uncertain) -> Uncertain:
    """K(T) in Pa s, for σ = 1."""
    return (
        math.pi * gas.mean_thermal_speed(temperature) * rotor.rotor_density * rotor.rotor_diameter * 1e-3 / 20
    )


class CalibratedRotor(RotorConstants, shared.Registered):
    deceleration_resolution: shared.DecelerationResolution = None
    long_term_instability: shared.LongTermInstability = None


class DragAtFrequency(Point):
    frequency: Annotated[float, About("Rotor frequency", symbol="f", unit="Hz", above=0)]
    residual_drag: Annotated[float, About("Residual drag", symbol="RD", unit="1/s")]


@dataclass(frozen=True)
class DragMeasurement:
    series: Quantity | None
    by_frequency: Sequence[DragAtFrequency]
    drift: Quantity | None
    by_frequency_path: str


class RotorInUse:
    """Clause 9: a calibrated rotor that measures pressure, on its own or as a reference."""

    def __init__(
        self,
        rotor: CalibratedRotor,
        gas: str,
        drag: DragMeasurement,
        gas_composition: Quantity | None,
        sources: Sources,
        report: Report,
    ) -> None:
        self._rotor, self._gas, self._drag = rotor, GASES[gas], drag
        self._sources, self._report = sources, report
        self._composition = sources.take(gas_composition)
        constants = [sources.take(rotor.accommodation_factor), sources.take(rotor.pressure_coefficient)]
        if r := rotor.correlation:
            constants = correlate(constants, [[1, r], [r, 1]])
        self._accommodation = constants[0] * (1 + sources.take(rotor.long_term_instability))
        self._coefficient = constants[1]

        rows = included(drag.by_frequency).values()
        self._frequencies = [row.frequency for row in rows]
        self._drag_line = None
        if rows:
            if len(set(self._frequencies)) < 3:
                raise InvalidInputError.at(
                    drag.by_frequency_path, "needs at least three different frequencies"
                )
            drags = [row.residual_drag for row in rows]
            label = "Reference pressure: residual drag against frequency"
            self._drag_line = sources.line(drag.by_frequency_path, label, self._frequencies, drags)
        elif drag.series is None:
            report.flag(checks.RESIDUAL_DRAG_MISSING, "that of the calibrated rotor")
        if rotor.gas != gas:
            report.flag(checks.REFERENCE_GAS, GASES[rotor.gas].name.lower())

    def pressure(
        self, index: int, deceleration: Quantity, temperature: Uncertain, frequency: float | None
    ) -> Uncertain:
        drag = self._residual_drag(deceleration, frequency) + self._sources.take(self._drag.drift)
        braking = (self._sources.read(deceleration, self._rotor.deceleration_resolution) - drag) * (
            1 + self._composition
        )
        if braking.value <= 0:
            raise InvalidInputError.at(self._sources.path_of(deceleration), "must be above the residual drag")
        linear = (
            pressure_per_deceleration(self._rotor, self._gas, temperature) * braking / self._accommodation
        )
        correction = self._coefficient * linear
        # Formula 8 inverts formula 6 to first order only, and reads low by about this much.
        truncation = self._sources.rectangular(
            f"{self._drag.by_frequency_path}/truncation",
            "Reference pressure: truncated correction",
            2 * correction.value**2,
        )
        pressure = linear * (1 + correction) * (1 + truncation)

        highest = HIGHEST_PRESSURE if self._rotor.pressure_coefficient else HIGHEST_LINEAR_PRESSURE
        if linear.value > highest or pressure.value > highest:
            self._report.flag(checks.ROTOR_RANGE, checks.point_at(index, pressure.value))
        if self._frequencies and pressure.value < DRAG_MATTERS_BELOW and not self._is_fitted(frequency):
            self._report.flag(checks.DRAG_FREQUENCY, checks.point_at(index, pressure.value))
        return pressure

    def _is_fitted(self, frequency: float | None) -> bool:
        return frequency is not None and min(self._frequencies) <= frequency <= max(self._frequencies)

    def _residual_drag(self, deceleration: Quantity, frequency: float | None) -> Uncertain:
        if self._drag_line and frequency is not None:
            return self._drag_line.at(frequency)
        if self._drag_line and self._drag.series is None:
            path = self._sources.path_of(deceleration)
            raise InvalidInputError.at(
                path, "needs its rotor frequency, since the residual drag depends on it"
            )
        return self._sources.read(self._drag.series, self._rotor.deceleration_resolution)
