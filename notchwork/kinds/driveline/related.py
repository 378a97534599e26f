"""Checks on keys that depend on each other."""

from notchwork.core.schema import Table
from notchwork.inputs.errors import InputError


class RelatedKeys(Table):
    """Keys of which some go together."""

    def _need(self, given: str, *needed: str) -> None:
        """Refuse a key that lacks those it needs."""
        fields = type(self).model_fields
        if given in self.model_fields_set and getattr(self, given) is not None:
            for name in needed:
                if getattr(self, name) is None:
                    raise InputError(f"{given} needs {name} ({fields[name].description}); add it")

    def _one_of(self, first: str, second: str) -> None:
        """Refuse both keys, and neither."""
        if (getattr(self, first) is None) == (getattr(self, second) is None):
            raise InputError(f"give either {first} or {second}")

    def _below(self, lesser: str, greater: str) -> None:
        """Refuse two keys that are given in the wrong order."""
        low, high = getattr(self, lesser), getattr(self, greater)
        if None not in (low, high) and low >= high:
            raise InputError(f"{lesser} is not below {greater}; check both")
