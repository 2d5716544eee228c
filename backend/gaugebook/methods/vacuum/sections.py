"""The sections of a vacuum worksheet, and the kinds of field that recur in them."""

from functools import partial

from gaugebook.methods.about import About, FromRegister, Section

EQUIPMENT = Section(10, "Item and reference")
CONTROLLER = Section(20, "Settings of the item")
ZEROS = Section(30, "Readings at base pressure", observed=True)
POINTS = Section(40, "Points")
ENVIRONMENT = Section(50, "Conditions", observed=True)
SET_UP = Section(60, "Set-up")
TERMS = Section(70, "Further uncertainty terms", folded=True)
MOST_POINTS = 500

# Wide enough for any laboratory, and narrow enough to catch kelvins typed as degrees Celsius.
in_celsius = partial(About, unit="°C", at_least=-50, at_most=150)
relative_term = partial(About, above=-0.5, at_most=0.5, section=TERMS)


def item_slot(*kinds: str, supplements: tuple[str, ...] = ()) -> FromRegister:
    return FromRegister(role="item", kinds=kinds, supplements=supplements)
