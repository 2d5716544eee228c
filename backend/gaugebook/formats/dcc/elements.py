"""The namespaces, and the small elements that every part of a DCC is built from."""

import re

from lxml import etree

DCC, SI = "https://ptb.de/dcc", "https://ptb.de/si"
NAMESPACES = {"dcc": DCC, "si": SI}
ROOT = f"{{{DCC}}}digitalCalibrationCertificate"

STATEMENT, KIND, FIELD = "gaugebook_statement", "gaugebook_kind.", "gaugebook_field."
"""The refTypes under which one Gaugebook hands a statement to another."""

Element = etree._Element

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def add(parent: Element, tag: str, text: str | None = None, **attributes: str) -> Element:
    """A tag without a prefix is the DCC's own. Empty attributes are left out."""
    prefix, _, name = tag.rpartition(":")
    given = {key: value for key, value in attributes.items() if value}
    element = etree.SubElement(parent, f"{{{NAMESPACES[prefix or 'dcc']}}}{name}", given)
    if text is not None:
        element.text = _NOT_IN_XML.sub("\ufffd", text).strip()
    return element


def add_words(parent: Element, tag: str, text: str) -> None:
    if text.strip():
        add(add(parent, tag), "content", text, lang="en")


def add_named(parent: Element, tag: str, name: str, description: str = "", **attributes: str) -> Element:
    element = add(parent, tag, None, **attributes)
    add_words(element, "name", name.strip() or "–")
    add_words(element, "description", description)
    return element


def add_declaration(parent: Element, tag: str, name: str, text: str, **attributes: str) -> Element:
    element = add_named(parent, tag, name, "", **attributes)
    add_words(element, "declaration", text)
    return element


def drop_if_empty(element: Element) -> None:
    """The schema's lists need at least one entry."""
    parent = element.getparent()
    if parent is not None and not len(element):
        parent.remove(element)
