"""What every task is given: the app's folder, and a line to the page."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from notchwork.app.workspace import Workspace
from notchwork.inputs.errors import InputError, quoted

Keys = dict[str, Any]
"""The keys of a case, as its file would hold them."""


@dataclass(frozen=True)
class Context:
    """The `workspace`, and a function to `tell` the page of a task that has not ended."""

    workspace: Workspace
    tell: Callable[[dict[str, Any]], None]

    def enter(self, folder: str | Path) -> None:
        """Make a case's `folder` the current one, in which the API then looks for its files."""
        path = self.workspace.path(folder)
        try:
            os.chdir(path)
        except OSError as error:
            raise InputError(
                f"the folder {quoted(str(folder))} cannot be used: {error.strerror}; "
                "download the case, and open it again"
            ) from None

    def path(self, name: str | Path) -> Path:
        """The full path of a file that the case names, unless it lies outside the workspace."""
        return self.workspace.path(Path.cwd(), name)

    def step(self, text: str) -> None:
        """Show a line of progress."""
        self.tell({"step": text})
