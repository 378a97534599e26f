"""Finds installed fonts for the letters that Matplotlib's own font lacks, such as Japanese ones."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def add_fallback_fonts(figure: "Figure") -> set[str]:
    """Give the texts of a `figure` the fonts that they need, and return the letters still missing.

    Call it inside an `rc_context`, since it also sets the fonts of texts that are made later.
    """
    from matplotlib import font_manager, rcParams  # Matplotlib is slow to load
    from matplotlib.text import Text

    texts = figure.findobj(Text)
    letters = {letter for text in texts for letter in text.get_text() if not letter.isascii()}
    missing = letters - _letters_of(font_manager.findfont(font_manager.FontProperties()))
    families = list(rcParams["font.family"])
    for path in _installed_fonts() if missing else ():
        if missing & _letters_of(path):
            missing -= _letters_of(path)
            font_manager.fontManager.addfont(path)
            families.append(font_manager.get_font(path).family_name)
            rcParams["font.family"] = families
            for text in texts:
                text.set_fontfamily(families)
        if not missing:
            break
    return missing


@cache
def _installed_fonts() -> list[str]:
    """Matplotlib's own list is not used, as it is never brought up to date."""
    from matplotlib import font_manager

    # Plain faces first, since the first font that has a letter is taken.
    return sorted(font_manager.findSystemFonts(), key=lambda path: ("Regular" not in path, path))


@cache
def _letters_of(path: str) -> set[str]:
    from matplotlib.ft2font import FT2Font

    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return set()
    return set(map(chr, font.get_charmap())) if font.scalable else set()
