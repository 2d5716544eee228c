"""Finding elements and texts in a DCC that nobody has validated."""

from gaugebook.formats.dcc.elements import NAMESPACES, Element


def every(element: Element, path: str) -> list[Element]:
    return element.findall(path, NAMESPACES)


def text_at(element: Element, path: str) -> str:
    return " ".join((element.findtext(path, "", NAMESPACES) or "").split())


def words_at(element: Element, path: str) -> str:
    """In English if the file has it, else in no stated language, else in its first."""
    contents = [each for each in every(element, f"{path}/dcc:content") if (each.text or "").strip()]
    languages = [each.get("lang") for each in contents]
    chosen = next((each for each in ("en", None) if each in languages), languages[0] if languages else None)
    return " ".join(" ".join(each.text or "" for each in contents if each.get("lang") == chosen).split())


def ref_types(element: Element) -> list[str]:
    return element.get("refType", "").split()


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]
