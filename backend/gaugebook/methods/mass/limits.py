"""The tables of OIML R 111-1:2004, as data that a laboratory can confirm or correct."""

import datetime
import math
from functools import partial
from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.about import About, FromSettings, Section
from gaugebook.methods.form import Form
from gaugebook.methods.mass.vocabulary import CLASS_NAMES, CLASSES

# Nominal value in g, then the maximum permissible error in mg from class E1 to M3.
_MAXIMUM_ERRORS = """
5e6 - - 25000 80000 250000 500000 800000 1600000 2500000
2e6 - - 10000 30000 100000 200000 300000 600000 1000000
1e6 - 1600 5000 16000 50000 100000 160000 300000 500000
5e5 - 800 2500 8000 25000 50000 80000 160000 250000
2e5 - 300 1000 3000 10000 20000 30000 60000 100000
1e5 - 160 500 1600 5000 10000 16000 30000 50000
50000 25 80 250 800 2500 5000 8000 16000 25000
20000 10 30 100 300 1000 - 3000 - 10000
10000 5 16 50 160 500 - 1600 - 5000
5000 2.5 8 25 80 250 - 800 - 2500
2000 1 3 10 30 100 - 300 - 1000
1000 0.5 1.6 5 16 50 - 160 - 500
500 0.25 0.8 2.5 8 25 - 80 - 250
200 0.1 0.3 1 3 10 - 30 - 100
100 0.05 0.16 0.5 1.6 5 - 16 - 50
50 0.03 0.1 0.3 1 3 - 10 - 30
20 0.025 0.08 0.25 0.8 2.5 - 8 - 25
10 0.02 0.06 0.2 0.6 2 - 6 - 20
5 0.016 0.05 0.16 0.5 1.6 - 5 - 16
2 0.012 0.04 0.12 0.4 1.2 - 4 - 12
1 0.01 0.03 0.1 0.3 1 - 3 - 10
0.5 0.008 0.025 0.08 0.25 0.8 - 2.5
0.2 0.006 0.02 0.06 0.2 0.6 - 2
0.1 0.005 0.016 0.05 0.16 0.5 - 1.6
0.05 0.004 0.012 0.04 0.12 0.4
0.02 0.003 0.01 0.03 0.1 0.3
0.01 0.003 0.008 0.025 0.08 0.25
0.005 0.003 0.006 0.02 0.06 0.2
0.002 0.003 0.006 0.02 0.06 0.2
0.001 0.003 0.006 0.02 0.06 0.2
"""
# In the tables below a row holds from its nominal value up to the next row's.
_LOWEST_DENSITIES = """
100 7934 7810 7390 6400 4400 3000 2300 1500
50 7920 7740 7270 6000 4000
20 7840 7500 6600 4800 2600
10 7740 7270 6000 4000 2000
5 7620 6900 5300 3000
2 7270 6000 4000 2000
1 6900 5300 3000
0.5 6300 4400 2200
0.2 5300 3000
0.1 4400
0.05 3400
0.02 2300
"""
_HIGHEST_DENSITIES = """
100 8067 8210 8730 10700
50 8080 8280 8890 12000
20 8170 8570 10100 24000
10 8280 8890 12000
5 8420 9600 16000
2 8890 12000
1 9600 16000
0.5 10900
0.2 16000
"""
_SUSCEPTIBILITIES = """
20 0.02 0.07 0.2 0.8
2 0.06 0.18 0.7 4
0 0.25 0.9 10
"""
# Class; polarisation in µT; Rz and Ra in µm; fewest ABBA and ABA cycles; change in 12 h in K;
# days to wait after alcohol and after water.
_BY_CLASS = """
E1 2.5 0.5 0.1 3 5 0.5 7 4
E2 8 1 0.2 2 3 1 3 2
F1 25 2 0.4 1 2 2 1 1
F2 80 5 1 1 1 3.5
M1 250 - - 1 1 5
M1-2 500
M2 800
M2-3 1600
M3 2500
"""

_cell = partial(About, at_least=0, convertible=False)
_Limit = float | None


class ByNominal(Form):
    nominal_value: Annotated[float, _cell("Nominal", unit="g")]
    E1: Annotated[_Limit, _cell("E1")] = None
    E2: Annotated[_Limit, _cell("E2")] = None
    F1: Annotated[_Limit, _cell("F1")] = None
    F2: Annotated[_Limit, _cell("F2")] = None
    M1: Annotated[_Limit, _cell("M1")] = None
    M1_2: Annotated[_Limit, _cell("M1-2")] = None
    M2: Annotated[_Limit, _cell("M2")] = None
    M2_3: Annotated[_Limit, _cell("M2-3")] = None
    M3: Annotated[_Limit, _cell("M3")] = None

    def of(self, accuracy_class: str) -> float | None:
        limit: float | None = getattr(self, accuracy_class.replace("-", "_"))
        return limit


class ByClass(Form):
    accuracy_class: Annotated[str, About("Class", choices=CLASS_NAMES)]
    polarisation: Annotated[_Limit, _cell("Polarisation", unit="µT")] = None
    roughness_rz: Annotated[_Limit, _cell("Rz", unit="µm")] = None
    roughness_ra: Annotated[_Limit, _cell("Ra", unit="µm")] = None
    abba_cycles: Annotated[_Limit, _cell("ABBA cycles")] = None
    aba_cycles: Annotated[_Limit, _cell("ABA cycles")] = None
    temperature_change: Annotated[_Limit, _cell("Change in 12 h", unit="K", difference=True)] = None
    days_after_alcohol: Annotated[_Limit, _cell("Days after alcohol")] = None
    days_after_water: Annotated[_Limit, _cell("Days after water")] = None


def _rows(model: type[Form], text: str) -> list[Any]:
    lines = (zip(model.model_fields, line.split(), strict=False) for line in text.strip().splitlines())
    return [model.model_validate({name: cell for name, cell in line if cell != "-"}) for line in lines]


def _table(title: str, order: int) -> About:
    return About(title, section=Section(order, title, folded=True))


_Table = Annotated[list[ByNominal], Field(max_length=100)]


class MassLimits(Form):
    revision: int = 1
    """Goes up with every change that the laboratory makes."""
    verified_by: Annotated[
        str, About("Tables confirmed by", help="Against the laboratory's own copy of R 111.")
    ] = ""
    verified_on: Annotated[datetime.date | None, About("Confirmed on")] = None
    vacuum_pressure: Annotated[
        float, About("Highest pressure for weighing in vacuum", unit="Pa", above=0)
    ] = 0.1
    maximum_errors: Annotated[_Table, _table("Maximum permissible errors, in mg", 10)] = _rows(
        ByNominal, _MAXIMUM_ERRORS
    )
    lowest_densities: Annotated[
        _Table, _table("Lowest densities, in kg/m³, from each nominal value up", 11)
    ] = _rows(ByNominal, _LOWEST_DENSITIES)
    highest_densities: Annotated[
        _Table, _table("Highest densities, in kg/m³, from each nominal value up", 12)
    ] = _rows(ByNominal, _HIGHEST_DENSITIES)
    susceptibilities: Annotated[
        _Table, _table("Highest susceptibilities, from each nominal value up", 13)
    ] = _rows(ByNominal, _SUSCEPTIBILITIES)
    classes: Annotated[
        list[ByClass], Field(max_length=len(CLASSES)), _table("Other limits of each class", 14)
    ] = _rows(ByClass, _BY_CLASS)

    def maximum_error(self, accuracy_class: str, grams: float) -> float | None:
        """Never interpolated."""
        return next(
            (row.of(accuracy_class) for row in self.maximum_errors if math.isclose(row.nominal_value, grams)),
            None,
        )

    def of_class(self, accuracy_class: str | None) -> ByClass:
        found = (row for row in self.classes if row.accuracy_class == accuracy_class)
        return next(found, ByClass(accuracy_class=CLASSES[-1]))

    @property
    def provenance(self) -> str:
        confirmed = f"confirmed by {self.verified_by}" + (
            f" on {self.verified_on}" if self.verified_on else ""
        )
        return (
            f"Revision {self.revision},"
            f" {confirmed if self.verified_by else 'not yet confirmed by the laboratory'}"
        )


def limit_from(table: list[ByNominal], accuracy_class: str, grams: float) -> float | None:
    rows = [row for row in table if row.nominal_value <= grams * (1 + 1e-9)]
    return max(rows, key=lambda row: row.nominal_value).of(accuracy_class) if rows else None


Limits = Annotated[MassLimits, About("Limits for mass work (OIML R 111)"), FromSettings("mass")]
DEFAULT_LIMITS = MassLimits()
