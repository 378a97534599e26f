"""The one place that reads users' text files, in whatever encoding they were saved."""

import codecs
import os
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
_GUESSES = {"cp932": "Shift-JIS", "cp1252": "Windows-1252"}
# TOML's strings and comments; or, outside them, a run of odd spaces and full-width characters.
_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|"(?:\\.|[^"\\\n])*"?'
    r"|'''.*?(?:'{3,5}|\Z)|'[^'\n]*'?|#[^\n]*"
    r"|(?P<odd>[\xa0\u2000-\u200a\u202f\u3000\uff01-\uff5e]+)",
    re.DOTALL,
)


def read_bytes(path: Path, megabytes: int, *, first: int | None = None) -> bytes:
    """The content of the file at `path`, or only so many of its `first` bytes.

    A file that is larger than `megabytes` is refused before it is read.
    """
    limit = megabytes * 10**6
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or a device has no size, and may have no end.
            content = b"" if size > limit else file.read(first or size or limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path} cannot be read: {reason}; check the path") from None
    if max(size, len(content)) > limit:
        raise InputError(
            f"{path} is above the limit of {megabytes} MB; check that it is the right file"
        )
    return content


def read_text(path: Path, megabytes: int) -> tuple[str, list[str]]:
    """The text of the file at `path`, and a warning if its encoding had to be guessed.

    A file that is larger than `megabytes` is refused.
    """
    content = read_bytes(path, megabytes)
    text = decode(content, path)
    guess = _GUESSES.get(_encoding(content))
    if not guess:
        return text, []
    word = re.search(r"[^\s,;\"']{0,15}[^\x00-\x7f][^\s,;\"']{0,15}", text)
    sample = f", which gives {quoted(word[0])}" if word else ""
    return text, [
        f"{path.name} does not say what encoding it has, and was read as {guess}{sample}; "
        "if that is wrong, save it as UTF-8"
    ]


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
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    if content[:200].count(0) > len(content[:200]) / 5:
        return "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    if content.isascii() or content.decode("utf-8", "ignore").encode() == content:
        return "utf-8"
    # Western text read as Shift-JIS gives half-width kana or lone rare kanji, but no words.
    japanese = content.decode("cp932", "replace")
    words = re.search("[\u3000-\u30ff\uff01-\uff5e\u3300-\u33ffΑ-ω°×]|[\u4e00-\u9fff]{2}", japanese)
    return "cp932" if words and "\ufffd" not in japanese else "cp1252"


def _plain(token: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", token[0]) if token["odd"] else token[0]


def read_toml(path: Path) -> tuple[dict[str, Any], list[str]]:
    """The keys of the case or study at `path`, and any warning about its encoding.

    No-break spaces and full-width signs between its tokens count as plain ones.
    """
    text, warnings = read_text(path, 1)
    text = _TOKEN.sub(_plain, text)
    try:
        return tomllib.loads(text), warnings
    except RecursionError:
        raise InputError(f"{path} is nested too deeply; check that it is the right file") from None
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().split("\n")[-1]
        raise InputError(
            f"{path} is not valid TOML: {error}: {quoted(line.strip())}. Give each key once, with "
            'text and units in straight quotes, as in radius = "4 mm"'
        ) from None
