"""Writes PNG files. For flat bands of colour, unfiltered rows are the quickest and the smallest."""

import struct
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_RGB = 8, 2, 0, 0, 0  # eight bits for each of three colours, and no interlacing
_COMPRESSION = 4  # zlib's level; higher ones take twice as long for a tenth less


def write_png(path: Path, pixels: NDArray[np.uint8]) -> None:
    """Write `pixels`, as (row from the top, column, red green blue), to the file `path`."""
    height, width, _ = pixels.shape
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # a leading 0 says "unfiltered"
    chunks = [
        b"IHDR" + struct.pack(">2I5B", width, height, *_RGB),
        b"IDAT" + zlib.compress(rows.tobytes(), _COMPRESSION),
        b"IEND",
    ]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    path.write_bytes(_SIGNATURE + b"".join(framed))
