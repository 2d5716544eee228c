"""A transducer whose certificate says what power a voltage gives."""

import math
from collections.abc import Sequence
from typing import Annotated

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.form import Form
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound.equipment import TRANSDUCER, TransducerProperties
from gaugebook.methods.ultrasound.statements import Conductances, megahertz, same_frequency
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain

NOT_COVERED = Check(
    "ref-range",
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
    """G·V², from the first certificate that covers this frequency and this drive."""
    for transducer in transducers:
        for row in transducer.points:
            watts = row.conductance.estimate * voltage.value**2 / 1000
            is_at_level = row.voltage is None or math.isclose(
                row.voltage**2, voltage.value**2, rel_tol=_SPARE - 1
            )
            if (
                same_frequency(row.frequency, frequency)
                and is_at_level
                and (row.lowest_power or 0) / _SPARE <= watts <= _SPARE * (row.highest_power or watts)
            ):
                return (
                    sources.take(row.conductance)
                    * (1 + sources.take(transducer.instability))
                    * voltage**2
                    / 1000
                )
    report.flag(NOT_COVERED, f"{write_plain(voltage.value, 'V', 4)} at {megahertz(frequency)}")
    return None
