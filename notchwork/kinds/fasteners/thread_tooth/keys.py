"""The keys of one tooth."""

from typing import Literal

from notchwork.core.schema import key
from notchwork.kinds.fasteners.tapped_part import TappedCase


class ToothCase(TappedCase):
    """The keys of a tooth, whose `material` is that of its own side."""

    side: Literal["hole", "bolt"] = key(
        'Which tooth is loaded: that of the "hole" or of the "bolt"', "hole"
    )


EXAMPLE = {"thread": "M8", "material": "cfrp-plain-weave", "side": "hole"}
