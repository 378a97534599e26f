"""Numbers as people type them."""

import math
import re
import unicodedata

from notchwork.inputs.errors import InputError, UnreadableValueError

_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?:"
    r"(?:(?P<whole>\d+)[ -])?(?P<top>\d+)/(?P<bottom>\d+)(?![\d.,])"
    r"|(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?(?![\d/])|[.,]?\d[\d.,]*)"
    r"(?:(?:[eE]| ?[x×*·] ?10(?:\^|\*\*))(?P<exponent>[-+]?\d{1,3}))?)",
    re.ASCII,
)
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


def normalise(text: str) -> str:
    """The `text` with full-width letters, superscripts, dashes and odd spaces made plain.

    >>> normalise(" −２５ N/mm² ")
    '-25 N/mm^2'
    """
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = unicodedata.normalize("NFKC", re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text))
    text = re.sub("[\u200b-\u200f\ufeff]", "", re.sub("[−‐‑–]", "-", text)).replace("⁄", "/")
    return " ".join(text.split())


def decimal_marks(digits: str) -> set[str]:
    """The decimal marks with which a run of digits, points and commas makes sense.

    >>> decimal_marks("2,5"), sorted(decimal_marks("1,500")), decimal_marks("1,500,000")
    ({','}, [',', '.'], {'.'})
    """
    return {
        mark
        for mark, grouped in _GROUPED.items()
        if grouped.fullmatch(digits) or re.fullmatch(rf"\d*[{mark}]?\d*", digits)
    }


def split_number(text: str, decimal: str | None = None) -> tuple[float, str]:
    """The number that normalised text starts with, and the rest.

    Unless `decimal` says otherwise, a lone point is a decimal point.

    >>> split_number("2,5 mm"), split_number("1500 1/min"), split_number("9 1/2 in")
    ((2.5, 'mm'), (1500.0, '1/min'), (9.5, 'in'))
    """
    match = _NUMBER.match(text)
    if not match or len(text) > 200:
        raise UnreadableValueError(
            "it does not start with a number" if len(text) <= 200 else "it is too long"
        )
    if match["top"]:
        value = float(match["whole"] or 0) + float(match["top"]) / (
            float(match["bottom"]) or math.nan
        )
    else:
        digits = re.sub("[ '’]", "", match["digits"])
        marks = decimal_marks(digits)
        if len(marks) == 2 and "," in digits and not decimal:
            whole, fraction = digits.replace(",", ""), digits.replace(",", ".")
            raise InputError(f"the comma is ambiguous: write {whole} or {fraction}")
        if not marks or (decimal and decimal not in marks):
            raise InputError("its points and commas do not fit; write a number like 1234.5")
        mark = decimal or max(marks)  # the point, if it is among them
        digits = digits.replace("," if mark == "." else ".", "").replace(",", ".")
        value = float(f"{digits}e{match['exponent'] or 0}")
    if not math.isfinite(value):
        raise UnreadableValueError("it is not a finite number")
    return -value if match["sign"] == "-" else value, text[match.end() :].strip()
