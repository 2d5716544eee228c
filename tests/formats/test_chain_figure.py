import itertools
from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from gaugebook.formats.chain import Chain, Link
from gaugebook.formats.chain_figure import lay_out


@st.composite
def chains(draw, fewest=1, most=12):
    count = draw(st.integers(fewest, most))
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
    [figure] = lay_out(chain)

    top = {box.link.id: box.y for box in figure.boxes}
    for box in figure.boxes:
        assert 0 <= box.x <= figure.width - box.width
        assert all(top[source] + figure.box_height < box.y for source in box.link.sources)
    for first, second in itertools.combinations(figure.boxes, 2):
        assert first.y != second.y or abs(first.x - second.x) > first.width
    tags = sum(box.has_si_tag for box in figure.boxes)
    assert len(figure.arrows) + tags == sum(len(box.link.sources) or 1 for box in figure.boxes)
    assert reach([box.link for box in figure.boxes]) == reach(chain.links)
    assert max(Counter(top.values()).values()) <= 4


@given(chains(17, 50), st.booleans())
def test_the_parts_of_a_large_chain_together_hold_all_of_it(chain, from_si):
    whole = reach(chain.links)
    if not from_si:
        users = {
            link.id: [each.id for each in chain.links if link.id in each.sources] for link in chain.links
        }
        chain = Chain(links=[link.model_copy(update={"sources": users[link.id]}) for link in chain.links])

    onward = {link.id: set() for link in chain.links}
    for figure in lay_out(chain, from_si):
        for box in figure.boxes:
            for source in box.link.sources:
                near, far = (box.link.id, source) if from_si else (source, box.link.id)
                onward[near].add(far)
    assert reach([link.model_copy(update={"sources": onward[link.id]}) for link in chain.links]) == whole


def reach(links):
    behind = {}
    for link in sorted(links, key=lambda link: -int(link.id)):
        behind[link.id] = {each for source in link.sources for each in (source, *behind[source])}
    return behind
