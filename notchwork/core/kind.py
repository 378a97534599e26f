"""What a kind of case consists of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from notchwork.core.exhibits import Description
from notchwork.core.references import Trust
from notchwork.core.schema import Case
from notchwork.core.sheet import Sheet


@dataclass(frozen=True)
class Kind:
    """A kind of case, as the `kind.py` in its folder declares it.

    Attributes:
        module: `__name__` of that file. The kind takes its name from the folder.
        summary: The question that it answers, in one line.
        schema: Its keys.
        calculate: Takes the checked keys and a sheet, and writes the results on the sheet.
        example: The keys of a case to start from.
        main_results: Names of the results that answer its question, most important first.
        trust: How far it is validated.
    """

    module: str
    summary: str
    schema: type[Case]
    calculate: Callable[[Any, Sheet], None]
    example: Mapping[str, Any]
    main_results: Sequence[str] = ()
    trust: Trust | None = None

    @property
    def package(self) -> str:
        """The import name of the kind's folder."""
        return self.module.rpartition(".")[0]

    @cached_property
    def folder(self) -> Path:
        """Where the kind's files lie."""
        return Path(import_module(self.package).__path__[0])

    @property
    def name(self) -> str:
        """The name that users write, such as `tapped-hole`."""
        return name_of_folder(self.folder)

    @cached_property
    def description(self) -> Description:
        """What a result needs to know of its kind in order to be shown."""
        formulas = self.folder / "formulas.toml"
        return Description(
            self.summary,
            self.schema,
            tuple(self.main_results),
            formulas if formulas.is_file() else None,
        )


def name_of_folder(folder: Path) -> str:
    """The name of the kind that lies in a folder.

    >>> name_of_folder(Path("fasteners/tapped_hole"))
    'tapped-hole'
    """
    return folder.name.replace("_", "-")
