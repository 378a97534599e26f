"""Which inertias are joined to which, and how fast each one turns."""

from collections.abc import Iterable, Sequence

_RATIO_TOLERANCE = 1e-4  # ratios typed to five digits still close a loop

Pair = tuple[str, str]


class LineError(ValueError):
    """The parts do not make a line. The message names the part and the remedy."""


def groups(names: Iterable[str], pairs: Iterable[Pair]) -> dict[str, int]:
    """A number for each name, from 0 up, which joined names share."""
    group = {name: place for place, name in enumerate(names)}
    for start, end in pairs:
        low, high = sorted((group[start], group[end]))
        group = {name: low if number == high else number for name, number in group.items()}
    numbers = {old: new for new, old in enumerate(sorted(set(group.values())))}
    return {name: numbers[number] for name, number in group.items()}


def speed_ratios(
    names: Sequence[str],
    direct: Sequence[Pair],
    gears: Sequence[tuple[str, str, float]],
    reference: str,
) -> dict[str, float]:
    """The speed of each of the `names` over that of the `reference`.

    The `direct` pairs turn alike. Each of the `gears` is a pair and its ratio.
    """
    ratios, group = dict.fromkeys(names, 1.0), {name: name for name in names}
    links = [*((start, end, 1.0) for start, end in direct), *gears]
    for place, (start, end, ratio) in enumerate(links, 1 - len(direct)):
        implied = ratios[end] / ratios[start]
        if group[start] != group[end]:
            for name in [name for name in names if group[name] == group[end]]:
                ratios[name] *= ratio / implied
                group[name] = group[start]
        elif abs(implied / ratio - 1) > _RATIO_TOLERANCE:
            raise LineError(
                f"gears[{place}], from {start!r} to {end!r}, has ratio {ratio:.6g}, but closes a "
                f"loop whose other gears and shafts give {implied:.6g}; correct a ratio"
            )
    if apart := [name for name in names if group[name] != group[reference]]:
        raise LineError(
            f"the line is disconnected: nothing joins {', '.join(map(repr, apart[:10]))} to "
            f"{reference!r}; add a shaft or a gear"
        )
    ratios = {name: ratio / ratios[reference] for name, ratio in ratios.items()}
    for name, ratio in ratios.items():
        if not 1e-6 <= ratio <= 1e6:
            raise LineError(
                f"gears make {name!r} turn {ratio:.3g} times as fast as {reference!r}, and the "
                "limit is a million either way; check their ratios"
            )
    return ratios
