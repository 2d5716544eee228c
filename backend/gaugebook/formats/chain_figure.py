"""Lays a chain out in layers, from the SI at the top down to the calibrated item."""

import itertools
import math
import statistics
import textwrap
from collections import Counter, defaultdict
from dataclasses import dataclass
from graphlib import TopologicalSorter

from gaugebook.formats.chain import ROUTES, Chain, Link

BOX_HEIGHT, SI_HEIGHT = 62, 24
_BOX_WIDTHS = {3: 214, 4: 166}
"""By how many boxes stand side by side."""
_GAP, _LAYER_GAP, _LANE_WIDTH, _MARGIN = 16, 28, 4, 2
_NAME_LETTER, _SMALLEST_NAME = 0.55, 9.5
"""The room that a letter needs, in ems, and the font size down to which a long name shrinks."""
_SI = "SI"
_MOST_WITH_EVERY_ARROW = 6
_MOST_IN_ONE, _MOST_IN_A_PART = 16, 13
_LAYERS_ON_A_PAGE = 8


@dataclass(frozen=True)
class Box:
    link: Link
    x: float
    y: float
    width: int
    lines: list[str]
    has_si_tag: bool
    """A root far down. An arrow from the SI would seem to come from the boxes that it passes."""

    @property
    def name_size(self) -> float:
        return round(min(11.5, self.width / _NAME_LETTER / max(1, len(self.lines[0]))), 1)


@dataclass(frozen=True)
class Arrow:
    path: str
    x: float
    y: float


@dataclass(frozen=True)
class Figure:
    width: float
    height: float
    boxes: list[Box]
    arrows: list[Arrow]
    box_height: int = BOX_HEIGHT
    si_height: int = SI_HEIGHT

    @property
    def strips(self) -> list[tuple[float, float]]:
        """The top and height of each part, if it is cut between layers to fit on pages."""
        layers = sorted({box.y for box in self.boxes})
        count = math.ceil(len(layers) / _LAYERS_ON_A_PAGE)
        step = math.ceil(len(layers) / count)
        cuts = [0, *(y - _LAYER_GAP / 2 for y in layers[step::step]), self.height]
        return [(top, bottom - top) for top, bottom in itertools.pairwise(cuts)]


def lay_out(chain: Chain, from_si: bool = True) -> list[Figure]:
    """A large chain is drawn in parts, since nobody can follow fifty arrows at once."""
    links = _one_for_each_certificate(chain)
    onward = {
        name: link.sources if from_si else [user for user in links if name in links[user].sources]
        for name, link in links.items()
    }
    heads, part_of, figures = [next(iter(links))], dict[str, int](), []
    most = _MOST_IN_A_PART if len(links) > _MOST_IN_ONE else len(links)
    for number, head in enumerate(heads, start=1):
        shown, part_of[head] = [head], number
        for name in shown:
            added = [each for each in onward[name] if each not in shown]
            if name == head or (name not in part_of and len(shown) + len(added) <= most):
                shown += added
                part_of[name] = number
            elif onward[name] and name not in part_of:
                heads.append(name)
                part_of[name] = len(heads)
        part, notes = {}, {}
        for name in shown:
            kept = [each for each in links[name].sources if part_of.get(name if from_si else each) == number]
            part[name] = links[name].model_copy(update={"sources": [each for each in kept if each in shown]})
            if onward[name] and part_of[name] != number:
                notes[name] = f"Continued in part {part_of[name]}"
        figures.append(_figure(part, notes, from_si and any(each.route for each in part.values())))
    return figures


def _figure(links: dict[str, Link], notes: dict[str, str], from_si: bool) -> Figure:
    layer_of = _layers(links)
    filled = Counter(layer_of.values())
    widths = {name: _BOX_WIDTHS[max(min(_BOX_WIDTHS), filled[layer])] for name, layer in layer_of.items()}
    top = max(layer_of.values())
    roots = {
        link.id for link in links.values() if from_si and link.route and not (link.sources or link.broken)
    }

    # An arrow that skips a layer gets a narrow lane there, so that it crosses no box. Those from
    # one source share it.
    routes = []
    for link in links.values():
        for source in link.sources or ([_SI] if link.id in roots and layer_of[link.id] == top else []):
            skipped = range(layer_of[link.id] + 1, layer_of.get(source, top + 1))
            lanes = {f"{source}@{layer}": layer for layer in skipped}
            layer_of |= lanes
            routes.append([link.id, *lanes, source])

    centre = _centres(layer_of, routes, widths)
    half_width = max(abs(x) + widths.get(name, _LANE_WIDTH) / 2 for name, x in centre.items())
    centre = {name: x + half_width + _MARGIN for name, x in centre.items()}
    y = {
        name: _MARGIN + (SI_HEIGHT + _LAYER_GAP) * from_si + (top - layer) * (BOX_HEIGHT + _LAYER_GAP)
        for name, layer in layer_of.items()
    }
    return Figure(
        width=2 * (half_width + _MARGIN),
        height=max(y.values()) + BOX_HEIGHT + _MARGIN,
        boxes=[
            Box(
                link,
                x=centre[name] - widths[name] / 2,
                y=y[name],
                width=widths[name],
                lines=_lines(link, notes.get(name), widths[name]),
                has_si_tag=name in roots and layer_of[name] < top,
            )
            for name, link in links.items()
        ],
        arrows=[_arrow(route, routes, centre, y) for route in routes],
        si_height=SI_HEIGHT * from_si,
    )


def _one_for_each_certificate(chain: Chain) -> dict[str, Link]:
    """The members of a set share a box. They share their sources too, since they were calibrated together."""
    groups = defaultdict(list)
    for link in chain.links:
        certificate = (link.certificate_id, link.external_certificate_id)
        groups[certificate if any(certificate) else link.id].append(link)
    box_of = {link.id: group[0].id for group in groups.values() for link in group}
    merged = {}
    for first, *rest in groups.values():
        others = {link.asset_number for link in rest} - {first.asset_number}
        more = (
            {
                "name": f"{first.name} and {len(others)} more",
                "asset_number": f"{first.asset_number} and others",
            }
            if others
            else {}
        )
        sources = list(dict.fromkeys(box_of[source] for source in first.sources))
        merged[first.id] = first.model_copy(update={**more, "sources": sources})
    return _without_shortcuts(merged) if len(merged) > _MOST_WITH_EVERY_ARROW else merged


def _without_shortcuts(links: dict[str, Link]) -> dict[str, Link]:
    """An arrow says nothing new about the chain if a longer way leads to the same source."""
    behind: dict[str, set[str]] = {}
    for name in TopologicalSorter({name: link.sources for name, link in links.items()}).static_order():
        behind[name] = {each for source in links[name].sources for each in (source, *behind[source])}
    return {
        name: link.model_copy(
            update={
                "sources": [
                    source
                    for source in link.sources
                    if not any(source in behind[other] for other in link.sources)
                ]
            }
        )
        for name, link in links.items()
    }


def _layers(links: dict[str, Link]) -> dict[str, int]:
    """Each as near the end of the chain as its users, and the width of a page, allow."""
    layer_of = dict.fromkeys(links, 0)
    filled: Counter[int] = Counter()
    users = {name: [user for user, link in links.items() if name in link.sources] for name in links}
    for name in TopologicalSorter(users).static_order():
        layer = max((layer_of[user] + 1 for user in users[name]), default=0)
        layer_of[name] = next(each for each in itertools.count(layer) if filled[each] < max(_BOX_WIDTHS))
        filled[layer_of[name]] += 1
    return layer_of


def _centres(
    layer_of: dict[str, int], routes: list[list[str]], box_widths: dict[str, int]
) -> dict[str, float]:
    """Each layer is centred, and ordered by where its arrows lead."""
    below = defaultdict(list)
    for route in routes:
        for lower, upper in itertools.pairwise(route):
            below[upper].append(lower)
    centre: dict[str, float] = {}
    for layer in range(max(layer_of.values()) + 1):
        names = [name for name in layer_of if layer_of[name] == layer]
        boxes, lanes = ([name for name in names if (name in box_widths) == kind] for kind in (True, False))
        names = [*boxes[: len(boxes) // 2], *lanes, *boxes[len(boxes) // 2 :]]
        names.sort(key=lambda name: statistics.mean([centre[each] for each in below[name]] or [0]))
        widths = [box_widths[name] + _GAP if name in box_widths else _LANE_WIDTH + _GAP / 4 for name in names]
        for index, name in enumerate(names):
            centre[name] = sum(widths[:index]) + (widths[index] - sum(widths)) / 2
    return centre


def _arrow(route: list[str], routes: list[list[str]], centre: dict[str, float], y: dict[str, int]) -> Arrow:
    target, *lanes, source = route
    arriving = sorted((each for each in routes if each[0] == target), key=lambda each: centre.get(each[1], 0))
    tip = centre[target] + (arriving.index(route) - (len(arriving) - 1) / 2) * min(
        28, min(_BOX_WIDTHS.values()) / len(arriving)
    )
    x = centre.get(source, centre[route[-2]])
    level: float = _MARGIN + SI_HEIGHT if source == _SI else y[source] + BOX_HEIGHT
    path = f"M{x:g} {level:g}"
    for name in (*reversed(lanes), target):
        to_x, to_y = (tip, y[name] - 6) if name == target else (centre[name], y[name])
        middle = (level + to_y) / 2
        path += f"C{x:g} {middle:g} {to_x:g} {middle:g} {to_x:g} {to_y:g}"
        x, level = to_x, y[name] + BOX_HEIGHT
        if name != target:
            path += f"V{level:g}"
    return Arrow(path, tip, y[target])


def _lines(link: Link, note: str | None, box_width: int) -> list[str]:
    """Shortened to fit. The table beside the figure has the full text."""
    certificate = " · ".join(str(each) for each in (link.number, link.date) if each)
    last = "Broken link" if link.broken else note or ROUTES.get(link.route or "", link.asset_number)
    if box_width < max(_BOX_WIDTHS.values()):
        last = last.removesuffix(" (CIPM MRA)")
    lines = (link.name, link.issuer, certificate, last)
    return [
        _shortened(line, int(box_width / size))
        for line, size in zip(lines, (_NAME_LETTER * _SMALLEST_NAME, 5.1, 5.4, 5.1), strict=True)
    ]


def _shortened(text: str, width: int) -> str:
    return text if len(text) <= width else textwrap.wrap(text, width - 1)[0].rstrip(",") + "…"
