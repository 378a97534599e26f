"""What a user can say about a table's file, and how a message tells them to say it."""

from dataclasses import dataclass

from notchwork.inputs.errors import InputError, quoted


@dataclass(frozen=True)
class Options:
    """How to read a table.

    Attributes:
        decimal: The decimal mark, "." or ",", where the numbers leave it open.
        sheet: The name of a workbook's sheet, or its number from 1.
        are_flags: Whether these are given on the command line, and not as keys of a file.
        most_rows: A file with more rows is refused before it is parsed.
    """

    decimal: str | None = None
    sheet: str | int | None = None
    are_flags: bool = False
    most_rows: int | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal is {quoted(self.decimal)}; give '.' or ','")

    def typed(self, name: str, value: str) -> str:
        """The option `name` with a `value`, as the user would type it."""
        if not self.are_flags:
            return f'{name} = "{value}"'
        return f'--{name} "{value}"' if " " in value else f"--{name} {value}"
