"""The one place that reads users' text files, in whatever encoding they were saved."""

import codecs
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from notchwork.inputs.errors import InputError, quoted

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# TOML's strings and comments; or, outside them, a run of odd spaces and full-width characters.
_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|"(?:\\.|[^"\\\n])*"?'
    r"|'''.*?(?:'{3,5}|\Z)|'[^'\n]*'?|#[^\n]*"
    r"|(?P<odd>[\xa0\u2000-\u200a\u202f\u3000\uff01-\uff5e]+)",
    re.DOTALL,
)


def read_bytes(path: Path, megabytes: int) -> bytes:
    """The content of the file at `path`. One that is larger than `megabytes` is refused."""
    try:
        with path.open("rb") as file:
            content = file.read(megabytes * 10**6 + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}; check the path") from None
    if len(content) > megabytes * 10**6:
        raise InputError(
            f"{path} is above the limit of {megabytes} MB; check that it is the right file"
        )
    return content


def decode(content: bytes, path: Path) -> str:
    """The `content` of the file `path` as text with plain line ends.

    It may be UTF-8, UTF-16, UTF-32, Shift-JIS or Windows-1252.
    """
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path} is not text in a known encoding; save it as UTF-8")
    return re.sub("\r+\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    if content[:200].count(0) > len(content[:200]) / 5:
        return "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    if "\ufffd" not in content.decode("utf-8", "replace"):
        return "utf-8"
    # Western text read as Shift-JIS gives half-width kana or lone rare kanji, but no words.
    japanese = content.decode("cp932", "replace")
    words = re.search("[\u3000-\u30ff\uff01-\uff5e\u3300-\u33ffΑ-ω°×]|[\u4e00-\u9fff]{2}", japanese)
    return "cp932" if words and "\ufffd" not in japanese else "cp1252"


def _plain(token: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", token[0]) if token["odd"] else token[0]


def read_toml(path: Path) -> dict[str, Any]:
    """The keys of the case or study at `path`.

    No-break spaces and full-width signs between its tokens count as plain ones.
    """
    text = _TOKEN.sub(_plain, decode(read_bytes(path, 1), path))
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path} is nested too deeply; check that it is the right file") from None
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().split("\n")[-1]
        raise InputError(
            f"{path} is not valid TOML: {error}: {quoted(line.strip())}. Give each key once, with "
            'text and units in straight quotes, as in radius = "4 mm"'
        ) from None
