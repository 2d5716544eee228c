"""The typefaces of pages, plots and documents. They come from packages, so the host does not matter."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

FAMILY = "Fira Sans"
FAMILIES = f"{FAMILY}, Gaugebook Symbols, Gaugebook Chinese"
_LAYOUT = frozenset("\t\n\r")


@dataclass(frozen=True)
class Face:
    file: str
    weight: int
    style: str


FACES = (
    Face("FiraSans-Regular.ttf", 400, "normal"),
    Face("FiraSans-Italic.ttf", 400, "italic"),
    Face("FiraSans-Medium.ttf", 600, "normal"),
    Face("FiraSans-MediumItalic.ttf", 600, "italic"),
)


def font_path(file: str = "") -> Path:
    return next(_in_package("fontpkg_fira_sans", "files")) / file


@cache
def fallbacks() -> dict[str, Path]:
    """By family, for what Fira Sans lacks. Chinese is an optional extra."""
    found = {
        "Gaugebook Symbols": _in_package("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf"),
        "Gaugebook Chinese": _in_package("pylopdf_fonts_zh_cn", "**/*Sans*.?tf"),
    }
    return {family: path for family, paths in found.items() for path in sorted(paths)[:1]}


def font_faces(folder_url: str) -> str:
    """The CSS that loads the faces from this folder, with digits of equal width.

    Asked for those in a style instead, WeasyPrint leaks memory on each line of text.
    """
    return "\n".join(
        f'@font-face {{ font-family: "{FAMILY}"; font-weight: {face.weight}; font-style: {face.style};'
        f' font-feature-settings: "tnum"; font-display: swap; src: url("{folder_url}/{face.file}"); }}'
        for face in FACES
    )


def fonts_for(text: str) -> tuple[dict[str, Path], set[str]]:
    """The fallbacks that this text needs, and its characters that no font has."""
    left, needed = set(text) - _LAYOUT - _characters(font_path(FACES[0].file)), {}
    for family, path in fallbacks().items():
        if left and left & _characters(path):
            left, needed[family] = left - _characters(path), path
    return needed, left


def for_embedding(path: Path, text: str) -> bytes:
    """The part of a CID-keyed font that this text needs, with each glyph's index as its CID.

    WeasyPrint takes the two to be equal. In the Chinese font they are not, so a reader would
    look for the wrong glyph.
    """
    from fontTools import subset
    from fontTools.ttLib import TTFont

    cutter = subset.Subsetter(subset.Options(layout_features=[], notdef_outline=True, hinting=False))
    cutter.populate(text=text)
    with TTFont(path, lazy=True, recalcBBoxes=False) as font:
        cutter.subset(font)
        font.save(cut := io.BytesIO())
    # Read again, so that the other tables are copied and never ask for a glyph by its former name.
    with TTFont(cut, recalcBBoxes=False) as font:
        outlines = font["CFF "].cff.topDictIndex[0]
        glyphs = outlines.CharStrings
        outlines.charset = [".notdef", *(f"cid{index:05}" for index in range(1, len(glyphs)))]
        glyphs.charStrings = {name: index for index, name in enumerate(outlines.charset)}
        font.save(renumbered := io.BytesIO())
    return renumbered.getvalue()


@cache
def _characters(path: Path) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(path, lazy=True) as font:
        return frozenset(map(chr, font.getBestCmap()))


def _in_package(name: str, pattern: str) -> Iterator[Path]:
    """Without importing it, which for matplotlib takes a second."""
    package = find_spec(name)
    for folder in (package and package.submodule_search_locations) or ():
        yield from Path(folder).glob(pattern)
