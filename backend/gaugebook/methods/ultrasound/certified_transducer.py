"""A transducer whose certificate says what power a voltage gives."""

import math
from collections.abc import Sequence
from typing import Annotated

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound.acoustics import same_frequency
from gaugebook.methods.ultrasound.equipment import TRANSDUCER, TransducerProperties
from gaugebook.methods.ultrasound.statements import ConductanceRow, Conductances, megahertz
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain

NOT_COVERED = Check(
    "reference-range",
    "block",
    "No transducer's certificate covers a point",
    "Exclude it, or use another transducer.",
)
AS_TRANSDUCER = FromRegister(role="reference", kinds=(TRANSDUCER.id,))
# A drive level is not set exactly.
_SPARE = 1.25


class CertifiedTransducer(TransducerProperties, Conductances):
    asset_number: str = ""


class TransducerRow(Form):
    transducer: Annotated[CertifiedTransducer, About("Reference transducer"), AS_TRANSDUCER]


def certified_power(
    transducers: Sequence[CertifiedTransducer],
    frequency: float,
    voltage: Uncertain,
    sources: Sources,
    report: Report,
) -> Uncertain | None:
    """G·V², from the certificate that covers this frequency and this drive, at its nearest level."""
    covering = [
        (each, row)
        for each in transducers
        for row in each.points
        if _covers(each, row, frequency, voltage.value)
    ]
    point = f"{write_plain(voltage.value, 'V', 4)} at {megahertz(frequency)}"
    if not covering:
        report.flag(NOT_COVERED, point)
        return None
    if any(each is not covering[0][0] for each, _ in covering):
        raise InvalidInputError.at(
            "transducers", f"two of them cover {point}: name only the one that was used"
        )
    transducer, row = min(covering, key=lambda each: abs((each[1].voltage or voltage.value) - voltage.value))
    return (
        sources.take(row.conductance)
        * (1 + sources.take(transducer.long_term_instability))
        * voltage**2
        / 1000
    )


def _covers(transducer: CertifiedTransducer, row: ConductanceRow, frequency: float, volts: float) -> bool:
    watts = row.conductance.estimate * volts**2 / 1000
    return (
        same_frequency(transducer, row.frequency, frequency)
        and (row.voltage is None or math.isclose(row.voltage**2, volts**2, rel_tol=_SPARE - 1))
        and (row.lowest_power or 0) / _SPARE <= watts <= _SPARE * (row.highest_power or watts)
    )
