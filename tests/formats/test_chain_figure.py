import itertools
from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from gaugebook.formats.chain import Chain, Link
from gaugebook.formats.chain_figure import lay_out


@st.composite
def chains(draw):
    count = draw(st.integers(1, 12))
    sources = [set() for _ in range(count)]
    for index in range(1, count):
        for user in draw(st.sets(st.integers(0, index - 1), min_size=1, max_size=3)):
            sources[user].add(str(index))
    return Chain(
        links=[
            Link(
                id=str(index),
                name="N" * 80,
                asset_number="",
                sources=sorted(each),
                route=None if each else "other",
            )
            for index, each in enumerate(sources)
        ]
    )


@given(chains())
def test_boxes_are_apart_inside_the_figure_and_below_their_sources(chain):
    figure = lay_out(chain)

    top = {box.link.id: box.y for box in figure.boxes}
    for box in figure.boxes:
        assert 0 <= box.x <= figure.width - figure.box_width
        assert all(top[source] + figure.box_height < box.y for source in box.link.sources)
    for first, second in itertools.combinations(figure.boxes, 2):
        assert first.y != second.y or abs(first.x - second.x) > figure.box_width
    assert len(figure.arrows) == sum(len(box.link.sources) or 1 for box in figure.boxes)
    assert reach([box.link for box in figure.boxes]) == reach(chain.links)
    assert max(Counter(top.values()).values()) <= 4


def reach(links):
    behind = {}
    for link in sorted(links, key=lambda link: -int(link.id)):
        behind[link.id] = {each for source in link.sources for each in (source, *behind[source])}
    return behind
