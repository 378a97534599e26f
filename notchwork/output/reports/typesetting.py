"""TeX as a drawing of outlines, which needs neither a font nor a script."""

import io
import re
import unicodedata
from typing import Any

_SPELT = {"lamda": "lambda", "epsilon": "varepsilon", "phi": "varphi"}
# mathtext leaves no space between the two.
_FACTOR_AND_FUNCTION = re.compile(r"(?<=[\w)}] )(?=\\(?:sin|cos|tan|ln|exp|min|max|arc))")


def _command(letter: re.Match[str]) -> str:
    """A Greek letter as its command, which mathtext sets in the same face as the rest."""
    name = unicodedata.name(letter[0]).split()[-1].lower()
    return f"{{\\{name.title() if letter[0].isupper() else _SPELT.get(name, name)}}}"


def typeset(tex: str) -> str | None:
    """An SVG document; None if mathtext cannot read the TeX."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    tex = _FACTOR_AND_FUNCTION.sub(r"\\,", tex)
    tex = re.sub("[α-ωΦΩ]", _command, tex).replace(r"\frac", r"\dfrac")
    style: Any = {"mathtext.fontset": "cm", "svg.fonttype": "path", "text.parse_math": True}
    content = io.StringIO()
    with rc_context(style):
        figure = Figure()
        figure.text(0, 0, f"${tex}$", fontsize=13, usetex=False)
        try:
            figure.savefig(content, format="svg", bbox_inches="tight", pad_inches=0.03)
        except ValueError:
            return None
    return content.getvalue()
