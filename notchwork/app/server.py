"""What the server answers. It calculates nothing itself, and keeps no case: the page does."""

import json
import os
import secrets
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from notchwork.app import workspace
from notchwork.app.children import Standby
from notchwork.app.jobs import Job
from notchwork.inputs.errors import InputError, quoted

_STATIC = Path(__file__).with_name("static")
_VIEWER = Path(__file__).parents[1] / "output" / "reports" / "viewer.js"
# Typing must not wait for a STEP file to be read, so these two groups have a child each.
_QUICK_TASKS = "kinds", "form", "open", "preview", "chart", "text", "save"
_SLOW_TASKS = "picture", "part", "marks", "field"
_JOBS = "run", "sweep", "size", "calibrate"
_QUICK_SECONDS = 120
_SLOW_SECONDS = 600
_REQUEST_MEGABYTES = 4  # a case, as its keys and as its text
_SERVED_SUFFIXES = {*workspace.MOST_MEGABYTES, ".html", ".png"}
# Anyone may have written a page that lies in the folder, so it runs no script and loads nothing.
_FILE_POLICY = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STATUSES = {workspace.OutsideError: 403, workspace.ExistsError: 409, workspace.TooLargeError: 413}


class Server:
    """The app for the files in a `folder`. The page opens the file `first`, if one is named."""

    def __init__(self, folder: workspace.Workspace, first: str | None) -> None:
        self._folder = folder
        self._first = first
        self._session = secrets.token_hex(8)
        self._quick = Standby(folder.root, _QUICK_SECONDS)
        self._slow = Standby(folder.root, _SLOW_SECONDS)
        self._job: Job | None = None

    def application(self, key: str) -> Starlette:
        """The routes, all under the `key`."""
        routes = [
            Route("/session", self._describe),
            Route("/tasks/{task}", self._ask, methods=["POST"]),
            Route("/jobs/{task}", self._start, methods=["POST"]),
            Route("/job", self._watch),
            Route("/cancel", self._cancel, methods=["POST"]),
            Route("/upload", self._upload, methods=["POST"]),
            Route("/files/{name:path}", self._download),
            Route("/viewer.js", lambda _: FileResponse(_VIEWER, media_type="text/javascript")),
            Mount("/", StaticFiles(directory=_STATIC, html=True)),
        ]
        handlers = {InputError: _refusal, ClientDisconnect: _refusal}
        return Starlette(routes=[Mount(f"/{key}", routes=routes)], exception_handlers=handlers)

    def close(self) -> None:
        """End all child processes."""
        if self._job:
            self._job.cancel()
        self._quick.close()
        self._slow.close()

    def _describe(self, _: Request) -> Response:
        facts = {
            "session": self._session,
            "root": str(self._folder.root),
            "first": self._first,
            "files": self._folder.listing(),
            "partSuffixes": workspace.PART_SUFFIXES,
        }
        return _json(facts)

    async def _ask(self, request: Request) -> Response:
        task = request.path_params["task"]
        if task not in _QUICK_TASKS + _SLOW_TASKS:
            raise HTTPException(404)
        child = self._quick if task in _QUICK_TASKS else self._slow
        message = await run_in_threadpool(child.ask, task, await _arguments(request))
        if "answer" in message:
            return _json(message["answer"])
        statuses = {error.__name__: status for error, status in _STATUSES.items()}
        return _json(message, statuses.get(message.get("sort", ""), 400))

    async def _start(self, request: Request) -> Response:
        task = request.path_params["task"]
        if task not in _JOBS:
            raise HTTPException(404)
        arguments = await _arguments(request)
        if self._job and self._job.is_running:
            raise InputError("another run is still going; wait for it, or cancel it")
        out = self._folder.new_run(str(arguments.get("folder", "")), task)
        self._job = Job(self._folder.root, task, arguments, out)
        return self._watch(request)

    def _watch(self, _: Request) -> Response:
        return _json(self._job and self._job.to_dict())

    def _cancel(self, request: Request) -> Response:
        if self._job:
            self._job.cancel()
        return self._watch(request)

    async def _upload(self, request: Request) -> Response:
        query = request.query_params
        path = self._folder.target(query.get("folder", ""), query.get("name", ""))
        limit = workspace.MOST_MEGABYTES[path.suffix.lower()]
        with workspace.writing(path, replace=query.get("replace") == "true") as file:
            async for chunk in _chunks(request, limit, path.name):
                file.write(chunk)
        return _json(self._folder.name_of(path))

    def _download(self, request: Request) -> Response:
        name = request.path_params["name"]
        path = self._folder.path(name)
        if path.suffix.lower() not in _SERVED_SUFFIXES or not os.path.isfile(path):
            raise InputError(f"there is no case, part, table or result {quoted(name)}")
        return FileResponse(path, headers={"content-security-policy": _FILE_POLICY})


def _json(content: object, status: int = 200) -> Response:
    """The `content` as JSON in ASCII, since a file's name need not be valid Unicode."""
    return Response(json.dumps(content), status, media_type=JSONResponse.media_type)


def _refusal(_: Request, error: Exception) -> Response:
    status = next((code for sort, code in _STATUSES.items() if isinstance(error, sort)), 400)
    return _json({"error": str(error)}, status)


async def _chunks(request: Request, megabytes: int, subject: str) -> AsyncIterator[bytes]:
    """The body of a `request`, which is refused as soon as it is known to exceed `megabytes`."""
    limit = megabytes * 10**6
    too_large = workspace.TooLargeError(
        f"{subject} is above the limit of {megabytes} MB; check that it is the right file"
    )
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > limit:
            raise too_large
        yield chunk


async def _arguments(request: Request) -> dict[str, Any]:
    body = b"".join([chunk async for chunk in _chunks(request, _REQUEST_MEGABYTES, "the case")])
    try:
        arguments = json.loads(body)
    except (ValueError, RecursionError):
        arguments = None
    if not isinstance(arguments, dict):
        raise InputError("the request is no JSON object; reload the page")
    return arguments
