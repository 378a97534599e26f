"""Enters the peaks, warnings, checks and picture of one load case or range of a user's part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from notchwork.core.notices import Notice
from notchwork.core.sheet import SINGULAR_ADVICE, Sheet
from notchwork.kinds.solid import checks
from notchwork.kinds.solid.analysis import Analysis, with_singular
from notchwork.kinds.solid.demands import Demands, buckling_doubts
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.force_rims import rim_advice, step_under
from notchwork.kinds.solid.mesh_doubts import straightened_near
from notchwork.kinds.solid.peak_search import PeakSearch
from notchwork.kinds.solid.solution_checks import SolutionChecks, faults_of_model
from notchwork.kinds.solid.subjects import CHECKED, Subject, labelled

_MEASURES = {"principal": "Largest principal stress", "von_mises": "Von Mises stress"}
_RANGES = {"principal": "Stress range", "von_mises": "Von Mises stress range"}
_WORST = "Checked stress"


class SubjectResults:
    """Writes one subject on the sheet. Call the methods in the order in which they stand.

    Args:
        subject: What is judged.
        analysis: The finished series of meshes.
        features: The corners and supports of its finest mesh.
        sheet: Takes the results.

    Attributes:
        marks: The names of the peaks to mark in a picture, once they are entered.
    """

    def __init__(
        self, subject: Subject, analysis: Analysis, features: Features, sheet: Sheet
    ) -> None:
        self.subject = subject
        self._case = subject.case
        self._analysis = analysis
        self._sheet = sheet
        self._solution = analysis.finest[subject.movement]
        self._search = PeakSearch(subject, self._solution, features)
        self._features = self._search.features
        self._measure = (_RANGES if subject.is_range else _MEASURES)[self._case.measure]
        self._faults = [] if subject.is_range else list(faults_of_model(self._solution))
        self.marks: list[str] = []

    def enter_peaks(self) -> list[str]:
        """Enter the peaks, and return the names of those that are worth showing."""
        subject, search, sheet = self.subject, self._search, self._sheet
        if not subject.peaks:  # a body on which no watch lies
            return []
        on_corners = [
            name
            for peaks in (search.shown, search.checked)
            for name in SolutionChecks(search.stress, self._features, peaks).peaks_on_corners()
        ]
        analysis = with_singular(self._analysis, on_corners)

        def enter(name: str, label: str) -> None:
            # A hot spot may have appeared on a later mesh.
            meshes = len(analysis.estimates[name].history)
            own = replace(analysis, unknowns=analysis.unknowns[-meshes:])
            label = labelled(subject.load_case, label)
            sheet.estimate(name, label, own, "Pa", singular_advice=self._singular_advice(name))

        for name, place in subject.peaks.items():
            enter(name, f"{self._measure} {place.words}")
            if subject.has_own_checked_stress:
                enter(name + CHECKED, f"{_WORST} {place.words}")
        highest = next(iter(subject.peaks))
        spots = []
        for name, words in subject.hot_spots.items():
            if name in search.shown:
                enter(name, f"{self._measure} {words}")
                if sheet.values[name].location != sheet.values[highest].location:
                    spots.append(name)
        self._enter_notes()
        self.marks = [*search.checked, *spots]
        return list(dict.fromkeys([*subject.peaks, *self.marks]))

    def _singular_advice(self, name: str) -> str:
        """The cause and the remedy, should the peak of this `name` be singular."""
        goal = self._search.goals[name]
        step = step_under(self._features.mesh, goal, self._analysis.estimates[name])
        return rim_advice(step) if step else SINGULAR_ADVICE

    def _enter_notes(self) -> None:
        subject, note = self.subject, self._sheet.note
        if subject.has_own_checked_stress:
            note(
                "The checked stress is the highest of tension, compression and von Mises stress.",
                main=True,
            )
        if subject.is_range and self._case.measure == "principal":
            note(
                "A stress range is from peak to peak: the highest of tension, compression and "
                "von Mises stress in the difference of its two load cases.",
                main=True,
            )
        whole = self._search.shown[next(iter(subject.peaks))]
        if not self._case.watch and len(whole.nodes) < self._search.within.sum():
            present = [sort for sort, nodes in self._features.idealised.items() if nodes.any()]
            note(
                f"The peak of the whole part leaves out those at {' or '.join(present)}, which "
                "depend on the mesh and on details that the model lacks.",
                main=True,
            )

    def enter_warnings(self, *, with_corners: bool) -> None:
        """Warn of what may mislead; `with_corners`, also of the part's sharp inner edges."""
        for warning in *self._warnings(with_corners), *self._faults:
            if warning not in self._sheet.notices:
                self._sheet.warn(warning.code, warning.text, about=warning.about)

    def _warnings(self, with_corners: bool) -> Iterator[Notice]:
        subject, search = self.subject, self._search
        peaks = search.checked or ({subject.rest: search.rest} if search.rest else {})
        if not peaks:
            return
        review = SolutionChecks(search.stress, self._features, peaks)
        if with_corners:
            yield from review.sharp_corners()
        if not search.checked:
            return
        if not subject.allowable:  # otherwise the checks cover both
            for warning in review.unwatched_spots() if self._case.watch else ():
                lead = f"in {subject.load_case}, " if subject.load_case else ""
                yield replace(warning, text=lead + warning.text)
            if self._case.measure == "principal" and not subject.is_range:
                yield from review.hidden_compression()
        yield from review.peaks_at_supports_and_loads()
        names = search.shown | search.checked
        places = {name: self._analysis.estimates[name].location for name in names}
        yield from straightened_near(self._features.mesh, places)

    def enter_checks(self, mesh_doubts: Sequence[str], doubts: Sequence[str]) -> None:
        """Check each peak and the rest. `mesh_doubts` lead their own doubts; `doubts` follow."""
        subject, search, features = self.subject, self._search, self._features
        if not subject.allowable:
            return
        demands = Demands(subject.limit, features, search.checked_measure(search.stress))
        found = {
            name.removesuffix(CHECKED): demands.of_peak(
                self._sheet.evidence(name), features.mask(goal.nodes)
            )
            for name, goal in search.checked.items()
        }
        estimate = self._analysis.estimates.get(subject.rest)
        rest = demands.of_rest(search.unchecked, search.rest, estimate)
        if self._case.watch:
            found[subject.rest] = rest
        elif search.unchecked.any():
            found = {name: checks.worse(demand, rest) for name, demand in found.items()}
        shared = [*doubts, *self._own_doubts()]
        for name, demand in found.items():
            complete = demand._replace(doubts=[*mesh_doubts, *demand.doubts, *shared])
            checks.enter(name, complete, subject, self._sheet)

    def _own_doubts(self) -> Iterator[str]:
        """The doubts about all checks of this subject."""
        yield from (fault.text for fault in self._faults)
        if not self.subject.is_range:
            yield from buckling_doubts(self._case, self._solution, self._features)
        bodies = [body for body in self._case.materials if self.subject.body in (0, body.number)]
        if any(body.orthotropic for body in bodies):
            yield (
                "the strength of an orthotropic material depends on the direction, which one "
                "allowable stress cannot cover; check each stress component in the VTU file"
            )

    def add_stress_field(self, marks: Sequence[str]) -> None:
        """Add the stress field of the whole part, with the peaks in `marks`."""
        subject, exhibits = self.subject, self._sheet.exhibits
        name = f"solid-{subject.load_case}" if subject.load_case else "solid"
        title = labelled(subject.load_case, self._case.file.name)
        exhibits.add_stress(name, title, self._solution, marks)
        array, caption = f"{self._case.measure}_stress", self._measure
        if subject.is_range:
            array = "stress_range"
        elif subject.has_own_checked_stress:
            array, caption = "checked_stress", _WORST
        field = exhibits.fields[name]
        pictured = self._search.checked_measure(self._solution.stress)
        arrays = {array: pictured} | field.arrays  # the first one is pictured
        exhibits.add_field(name, replace(field, arrays=arrays, caption=caption))
