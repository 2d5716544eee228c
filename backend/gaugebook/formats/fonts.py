"""The typeface of pages, plots and documents. It comes from a package, so the host does not matter."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

FAMILY = "Fira Sans"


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
    return Path(str(files("fontpkg_fira_sans"))) / "files" / file


def font_faces(folder_url: str) -> str:
    """The CSS that loads the faces from this folder."""
    return "\n".join(
        f'@font-face {{ font-family: "{FAMILY}"; font-weight: {face.weight}; font-style: {face.style};'
        f' font-display: swap; src: url("{folder_url}/{face.file}"); }}'
        for face in FACES
    )
