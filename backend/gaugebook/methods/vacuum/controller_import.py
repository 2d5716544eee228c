"""The readings in the replies that a spinning rotor gauge's controller gave over its serial line."""

import itertools
import re
from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError, Problem
from gaugebook.methods.report import Report, Text
from gaugebook.methods.sources import Sources

_NUMBER = r"[0-9]\.[0-9]{4}E[-+][0-9]{2}"
_FORMATS = {
    "mks-srg3": ("MKS SRG-3", re.compile(rf">{{0,3}}\s*({_NUMBER})", re.IGNORECASE)),
    "leybold-vm212": ("Leybold VM212", re.compile(rf"DCR\s*([-+]{_NUMBER})", re.IGNORECASE)),
}
CONTROLLERS = {name: title for name, (title, _) in _FORMATS.items()}
_MOST_REPORTED = 10


class Replies(Form):
    controller: Annotated[str, About("Controller", choices=CONTROLLERS)]
    sampling_time: Annotated[float, About("Sampling time", unit="s", above=0)]
    poll_interval: Annotated[float, About("Time between polls", unit="s", above=0)]
    text: Annotated[str, About("Replies", control="paragraphs", verbatim=True, help="One on each line.")]


class KeptReplies(Replies):
    name: Annotated[str, About("Imported into")] = ""


def readings_in(replies: Replies) -> list[tuple[int, str]]:
    """Each with the number of its line."""
    pattern, found, faults = _FORMATS[replies.controller][1], [], []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", replies.text.lstrip("\ufeff")), start=1):
        if reply := pattern.fullmatch(line.strip()):
            found.append((number, reply[1].removeprefix("+")))
        elif line.strip():
            faults.append(
                Problem("text", f"line {number} is no reply of this controller: “{line.strip()[:40]}”")
            )
    if faults:
        raise InvalidInputError(faults[:_MOST_REPORTED])
    # The first reply is left over from before, and a zero means that nothing was measured.
    measured = [(number, text) for number, text in found[1:] if float(text)]
    if replies.poll_interval < replies.sampling_time:
        # One sample that was read several times would shrink the scatter.
        measured = [next(run) for _, run in itertools.groupby(measured, key=lambda each: float(each[1]))]
    if not measured:
        raise InvalidInputError.at("text", "holds no reading, once the first reply and zeros are left out")
    return measured


def model(inputs: Replies, _: Sources, report: Report) -> None:
    rows: dict[int, dict[str, Text]] = {
        index: {"Line": str(number), "Reading": Fact(value=float(text), code=text)}
        for index, (number, text) in enumerate(readings_in(inputs))
    }
    report.figure("count", "Readings", len(rows), digits=9)
    report.listing("readings", "Readings", rows)


METHOD = Method(
    id="srg-controller-import",
    version=1,
    title="Replies of a rotor's controller",
    summary="Picks the readings out of polled replies. A vacuum worksheet can import them directly.",
    kind="calculator",
    inputs=Replies,
    model=model,
    example=lambda: {
        "controller": "mks-srg3",
        "sampling_time": 30,
        "poll_interval": 15,
        "text": " 2.6102E-07 \n> 2.6318E-07 \n> 2.6318E-07 \n> 2.6297E-07 \n",
    },
)
