"""TeX as a drawing of outlines, which needs neither a font nor a script."""

import re
import unicodedata
from typing import Any

import numpy as np

DRAWINGS: dict[str, str | None] = {}
"""What `typeset` has made so far, by its TeX."""

_FONT_SIZE = 13  # [pt]
_LINE = [0, -2.7], [0, 9.9]  # the foot and the top of a line of plain text [pt]
_MARGIN = 2.2  # [pt]
_STEPS = 100  # to a point, in the drawing's coordinates
# SVG's command for each of Matplotlib's path codes, and its number of points.
_COMMANDS = {1: ("M", 1), 2: ("L", 1), 3: ("Q", 2), 4: ("C", 3), 79: ("Z", 1)}
_CLOSE = 79
_SPELT = {"lamda": "lambda", "epsilon": "varepsilon", "phi": "varphi"}
# mathtext leaves no space between the two.
_FACTOR_AND_FUNCTION = re.compile(r"(?<=[\w)}] )(?=\\(?:sin|cos|tan|ln|exp|min|max|arc))")


def _command(letter: re.Match[str]) -> str:
    """A Greek letter as its command, which mathtext sets in the same face as the rest."""
    name = unicodedata.name(letter[0]).split()[-1].lower()
    return f"{{\\{name.title() if letter[0].isupper() else _SPELT.get(name, name)}}}"


def typeset(tex: str) -> str | None:
    """An SVG document; None if mathtext cannot read the TeX."""
    if tex not in DRAWINGS:
        DRAWINGS[tex] = _draw(tex)
    return DRAWINGS[tex]


def _draw(tex: str) -> str | None:
    from matplotlib import rc_context
    from matplotlib.textpath import TextPath

    tex = _FACTOR_AND_FUNCTION.sub(r"\\,", tex)
    tex = re.sub("[α-ωΦΩ]", _command, tex).replace(r"\frac", r"\dfrac")
    with rc_context({"mathtext.fontset": "cm", "text.parse_math": True}):
        try:
            outline = TextPath((0, 0), f"${tex}$", size=_FONT_SIZE)
        except ValueError:
            return None
    return _svg(np.reshape(outline.vertices, (-1, 2)), np.asarray(outline.codes))


def _svg(points: Any, codes: Any) -> str:
    """An SVG document that fills the path with these `points` [pt] and Matplotlib's `codes`."""
    inked = np.vstack([points[codes != _CLOSE], _LINE])
    left, bottom = inked.min(axis=0) - _MARGIN
    right, top = inked.max(axis=0) + _MARGIN
    places = np.rint((points - [left, top]) * [_STEPS, -_STEPS]).astype(int).tolist()
    steps = []
    index = 0
    while index < len(places):
        letter, count = _COMMANDS[codes[index]]
        own = [] if codes[index] == _CLOSE else places[index : index + count]
        steps.append(letter + " ".join(f"{x} {y}" for x, y in own))
        index += count
    width = right - left
    height = top - bottom
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="0 0 {_STEPS * width:.0f} {_STEPS * height:.0f}">'
        f'<path d="{"".join(steps)}"/></svg>'
    )
