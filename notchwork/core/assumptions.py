"""What stands in for the keys that a case leaves out, however deeply its tables are nested."""

from collections.abc import Iterator
from typing import NamedTuple

from pydantic import ValidationError

from notchwork.core.schema import Table, quantity_of, rule_of


class Omissions(NamedTuple):
    """Keys by names such as `grip`, `clutch.lag` and `shafts[2].density`."""

    assumed: dict[str, str]  # with the rule behind each
    idle: set[str]  # nested keys whose default is zero, or plays no part


def _tables(table: Table, prefix: str = "") -> Iterator[tuple[str, Table]]:
    """A table and all those inside it, each with the prefix of its keys."""
    yield prefix, table
    for name, field in type(table).model_fields.items():
        value, outer = getattr(table, name), prefix + (field.alias or name)
        if isinstance(value, Table):
            yield from _tables(value, f"{outer}.")
        for number, entry in enumerate(value if isinstance(value, tuple) else (), 1):
            if isinstance(entry, Table):
                yield from _tables(entry, f"{outer}[{number}].")


def _applies(table: Table, name: str) -> bool:
    """Whether a table would take this key; a shaft of given stiffness takes no density."""
    try:
        table.model_validate(table.model_copy(update={name: getattr(table, name)}))
    except ValidationError:
        return False
    return True


def omissions(case: Table) -> Omissions:
    """Sort the keys that `case` leaves out into assumed and idle ones.

    A key is assumed if it declares a rule, or if it is a nested quantity with a default other than
    zero.
    """
    found = Omissions({}, set())
    for prefix, table in _tables(case):
        for name, field in type(table).model_fields.items():
            value, dotted = getattr(table, name), prefix + (field.alias or name)
            if name in table.model_fields_set:
                continue
            rule = rule_of(field)
            if prefix and not ((value or rule) and _applies(table, name)):
                found.idle.add(dotted)
            elif rule or (prefix and quantity_of(field)):
                found.assumed[dotted] = rule or "the default"
    return found
