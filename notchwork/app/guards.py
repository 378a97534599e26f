"""Lets only the app's own page talk to the server."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "referrer-policy": "same-origin",  # the address holds the key
    "x-content-type-options": "nosniff",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    """Refuses a request for another host, from another origin, or without the key.

    The key is the first part of every path. A cookie would also be sent to other ports.

    Args:
        app: What answers the other requests.
        port: The port on which the server listens.
        key: The secret.
    """

    def __init__(self, app: ASGIApp, port: int, key: str) -> None:
        self._app = app
        self._hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}
        self._key = key.encode()

    def _objection(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host = headers.get("host")
        if host not in self._hosts:
            return "This server answers only under the address that `notchwork app` printed."
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return "This server answers only its own page."
        key = scope["path"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(key.encode(errors="replace"), self._key):
            return "The key is missing or old. Open the whole address that `notchwork app` printed."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        objection = self._objection(scope)
        answer = PlainTextResponse(objection, 403) if objection else self._app
        await answer(scope, receive, send_with_headers)
