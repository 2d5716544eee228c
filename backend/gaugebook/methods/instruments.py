"""Instruments that give a model no number, but are links in the chain and must be in calibration."""

from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.form import Form

INSTRUMENTS = Section(80, "Other instruments", folded=True)


class OtherInstrument(Form):
    instrument: Annotated[dict[str, Any], About("Instrument"), FromRegister(role="reference")]
    purpose: Annotated[str, About("Used for")] = ""


OtherInstruments = Annotated[
    list[OtherInstrument],
    Field(max_length=20),
    About("Further instruments", section=INSTRUMENTS, help="Such as those that read the conditions."),
]
