"""What is judged in a case: each load case or stress range, in the whole part or in each body."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from notchwork.inputs.errors import InputError
from notchwork.kinds.solid.keys import SolidCase

CHECKED = "_checked"
"""The ending of a peak's name if it is of the checked stress."""

_HOT_SPOTS = 3


class Place(NamedTuple):
    """The `region` of the mesh in which a peak is sought, and that place in `words`."""

    region: str
    words: str


def cells_of(body: int) -> str:
    """The name of the region that is the `body` of this number; 0 stands for the whole part."""
    return f"body {body}" if body else "body"


def prefixed(load_case: str, name: str) -> str:
    """The `name` of a result in a `load_case`, whose own name is empty if it is the only one."""
    return f"{load_case}_{name}" if load_case else name


def labelled(load_case: str, label: str) -> str:
    """The `label` of a result in a `load_case`, whose name is empty if it is the only one."""
    return f"{label} ({load_case.replace('_', ' ')})" if load_case else label


@dataclass(frozen=True)
class Subject:
    """One stress field, with the peaks and checks that belong to it.

    Attributes:
        case: The checked keys.
        load_case: The name of its load case or range; empty if the case has none.
        allowable: The highest stress [Pa] that it may have, if it is checked.
        watches: The places of its own watches in `case.watch`, from 1.
        body: The number of its body; 0 for the whole part.
        is_range: Whether it is the difference of two load cases.
    """

    case: SolidCase
    load_case: str
    allowable: float | None
    watches: Collection[int]
    body: int = 0
    is_range: bool = False

    @property
    def limit(self) -> float:
        """The highest stress [Pa] that passes."""
        assert self.allowable
        return self.allowable / self.case.required_safety_factor

    @property
    def has_own_checked_stress(self) -> bool:
        """Whether the checks need another stress than the one that is shown, which is tension."""
        return bool(self.allowable) and self.case.measure == "principal" and not self.is_range

    @property
    def movement(self) -> str:
        """The name of its largest displacement, which also names its problem and its solution."""
        return prefixed(self.load_case, "max_displacement")

    @property
    def peaks(self) -> dict[str, Place]:
        """Where each of its peaks is sought, by the name of the result."""
        if not self.case.watch:
            words = f"in body {self.body}" if self.body else "in the whole part"
            return {self._own("peak_stress"): Place(cells_of(self.body), words)}
        return {
            prefixed(self.load_case, f"{watch.name}_stress"): Place(
                f"watch[{index}]", f"at {watch.name.replace('_', ' ')}"
            )
            for index, watch in enumerate(self.case.watch, 1)
            if index in self.watches
        }

    @property
    def hot_spots(self) -> dict[str, str]:
        """With no watch, its further results from the highest down, each with its place."""
        within = f" of body {self.body}" if self.body else ""
        ranks = range(1, 1 + (0 if self.case.watch else _HOT_SPOTS))
        return {self._own(f"hot_spot_{n}_stress"): f"at hot spot {n}{within}" for n in ranks}

    @property
    def rest(self) -> str:
        """The name of the check on all that is not watched."""
        name = f"rest_of_body_{self.body}" if self.body else "rest_of_part"
        return prefixed(self.load_case, name)

    @property
    def checks(self) -> dict[str, str]:
        """The place of each of its checks in words, by the check's name."""
        places = {name: place.words for name, place in self.peaks.items()}
        if self.case.watch:
            within = f"in body {self.body} " if self.body else ""
            places[self.rest] = f"{within}outside the watched faces"
        return places if self.allowable else {}

    def _own(self, name: str) -> str:
        return prefixed(self.load_case, f"body_{self.body}_{name}" if self.body else name)


def subjects_of(
    case: SolidCase, watched_bodies: Mapping[int, Collection[int]] | None = None
) -> list[Subject]:
    """All that is judged in a case. Bodies are judged apart if any has its own allowable stress.

    Args:
        case: The checked keys.
        watched_bodies: The numbers of the bodies on which each watch lies, by its place in
            `case.watch`, from 1. It goes to the weakest of them; by default, to the weakest of all.

    Raises:
        InputError: Two results would have the same name.
    """
    watches = range(1, len(case.watch) + 1)
    allowables = {0: case.allowable_stress}
    owners = dict.fromkeys(watches, 0)
    if any(body.allowable_stress for body in case.bodies):
        allowables = {body.number: body.allowable_stress for body in case.materials}
        for index in watches:
            candidates = watched_bodies[index] if watched_bodies else allowables
            owners[index] = min(candidates, key=lambda body: allowables[body] or 0.0)
    subjects = [
        Subject(case, name, allowable, [i for i in watches if owners[i] == body], body)
        for name in case.load_cases or [""]
        for body, allowable in allowables.items()
    ]
    subjects += [
        Subject(case, pair.name, pair.allowable_range, watches, is_range=True)
        for pair in case.ranges
    ]
    names = [name for subject in subjects for name in [*subject.peaks, *subject.hot_spots]]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two results would be called {name}; rename a watch or a load case")
    return subjects
