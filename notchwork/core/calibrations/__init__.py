"""The calibrations that ship with Notchwork. Their studies and tables lie in `calibrations/`."""

from pathlib import Path


def built_in(name: str) -> Path:
    """The path of the built-in calibration of the equation `name`. The file may not exist."""
    return Path(__file__).with_name(f"{Path(name).name}.json")
