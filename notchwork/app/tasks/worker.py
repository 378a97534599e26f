"""A child process: it reads tasks as lines of JSON, and writes its messages in the same way."""

import json
import signal
import sys
import traceback
from importlib import import_module
from pathlib import Path
from typing import Any

from fem.errors import ModelError, SolverError
from geometry.errors import DimensionError, MeshError
from geometry.processes import private_pipes
from notchwork.app.tasks.context import Context
from notchwork.app.workspace import Workspace
from notchwork.inputs.errors import InputError

# Each task's module and function. A module is loaded when it is first needed.
_TASKS = {
    "kinds": ("forms", "gallery"),
    "form": ("forms", "form"),
    "open": ("opening", "open_file"),
    "text": ("saving", "case_text"),
    "save": ("saving", "save"),
    "preview": ("answers", "preview"),
    "chart": ("answers", "chart"),
    "picture": ("answers", "picture"),
    "run": ("answers", "run"),
    "field": ("fields", "field"),
    "part": ("parts", "part"),
    "marks": ("parts", "marks"),
    "sweep": ("studying", "sweep"),
    "size": ("studying", "size"),
    "calibrate": ("studying", "calibrate"),
}


def _last_message(context: Context, task: str, arguments: dict[str, Any]) -> str:
    module, function = _TASKS[task]
    try:
        context.enter(arguments.pop("folder", ""))
        answer = getattr(import_module(f"{__package__}.{module}"), function)(context, **arguments)
        return json.dumps({"answer": answer}, allow_nan=False)
    except (InputError, DimensionError, ModelError, MeshError, SolverError) as error:
        return json.dumps({"error": str(error), "sort": type(error).__name__})
    except Exception as error:
        traceback.print_exc()
        text = f"Notchwork has a fault ({error!r}); the terminal shows where. The case is unharmed"
        return json.dumps({"error": text})


def main() -> None:
    """Work on the folder that the command line names, until the server closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends us
    requests, replies = private_pipes()

    def send(line: str) -> None:
        try:
            replies.write(f"{line}\n".encode())
            replies.flush()
        except OSError:  # the server has gone
            sys.exit(1)

    context = Context(Workspace(Path(sys.argv[1])), lambda message: send(json.dumps(message)))
    for request in requests:
        send(_last_message(context, *json.loads(request)))


if __name__ == "__main__":
    main()
