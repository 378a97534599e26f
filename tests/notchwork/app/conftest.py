"""One server for all these tests, which it starts itself, and a user at a real browser."""

import base64
import http.client
import json
import re
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import psutil
import pytest
from browser import chromium

PATIENCE = 120  # seconds; only a test that fails waits so long
KEY_CODES = {"Tab": 9, "Enter": 13, " ": 32, "ArrowLeft": 37, "ArrowRight": 39, "ArrowDown": 40}
# Sketches cost more than all else, so the page asks for them only where a test wants them.
SPARING = """
const fetchAll = window.fetch;
const nothing = async () => Response.json(null);
window.fetch = (address, options) =>
  /tasks.(picture|chart)/.test(address) && !window.wantsPictures
    ? nothing() : fetchAll(address, options);
"""


class App:
    def __init__(self, process, folder):
        self.process, self.folder = psutil.Process(process.pid), folder
        found = re.search(r"http://127\.0\.0\.1:(\d+)/(\S+)/", process.stdout.readline())
        self.address, self.port, self.key = found[0], int(found[1]), found[2]

    def request(self, path, body=None, headers=None, *, key=None):
        """The status and the body of the answer, from this server alone."""
        body = json.dumps(body) if isinstance(body, dict) else body
        method = "GET" if body is None else "POST"
        with closing(http.client.HTTPConnection("127.0.0.1", self.port)) as connection:
            path = f"/{self.key if key is None else key}/{path}"
            connection.request(method, path, body, headers or {})
            answer = connection.getresponse()
            return answer.status, answer.read().decode()

    def task(self, task, **arguments):
        status, text = self.request(f"tasks/{task}", arguments)
        return status, json.loads(text)

    def job_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition(job := json.loads(self.request("job")[1])):
            assert job["running"], job
            assert time.monotonic() < deadline, job
            time.sleep(0.1)
        return job


class User:
    """Acts only by the mouse and the keyboard, and reads what the page shows."""

    def __init__(self, browser, app):
        self.browser, self.app, self.value = browser, app, browser.value
        browser.call(
            "Emulation.setDeviceMetricsOverride",
            width=1366,
            height=768,
            deviceScaleFactor=1,
            mobile=False,
        )

    def wait(self, condition):
        shown = self.value(
            f"""new Promise((go) => {{
              const $ = (id) => document.getElementById(id), end = Date.now() + {PATIENCE}e3;
              const look = () => {{
                try {{ if ({condition}) return go(null); }} catch {{}}
                if (Date.now() > end || $("notice")?.className) go(document.body.innerText);
                else setTimeout(look, 50);
              }};
              look();
            }})"""
        )
        assert shown is None, f"never true: {condition}\n{shown}"

    def load(self):
        self.browser.call("Page.navigate", url="about:blank")
        self.browser.call("Page.navigate", url=self.app.address)
        self.wait("!$('editor').hidden || $('kind-solid')")
        # Chromium ignores the mouse until it has drawn the page.
        self.value("new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))")

    def start_afresh(self):
        if self.value("location.href") == self.app.address:
            self.value(
                "sessionStorage.clear(); localStorage.clear(); Storage.prototype.setItem = () => 0"
            )
        self.load()

    def answered(self):
        self.wait("!$('editor').hidden && !$('outputs').classList.contains('waiting')")
        return self.text("verdict")

    def open_kind(self, kind):
        self.start_afresh()
        self.click(f"kind-{kind}")
        return self.answered()

    def of(self, name, expression):
        return self.value(f"document.getElementById({json.dumps(name)}).{expression}")

    def text(self, name):
        return self.of(name, "innerText")

    def point_at(self, x, y):
        self.browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)

    def click_at(self, x, y):
        for step in "mousePressed", "mouseReleased":
            self.browser.call(
                "Input.dispatchMouseEvent", type=step, x=x, y=y, button="left", clickCount=1
            )

    def place_in(self, name, across=0.5, down=0.5):
        self.wait(f"$({json.dumps(name)}).checkVisibility()")
        self.of(name, "scrollIntoView({block: 'nearest'})")
        box = self.of(name, "getBoundingClientRect().toJSON()")
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def click(self, name):
        self.click_at(*self.place_in(name))

    def press(self, key, *, control=False, shift=False):
        event = {"key": key, "modifiers": 2 * control + 8 * shift}
        event["windowsVirtualKeyCode"] = KEY_CODES.get(key) or ord(key[0].upper())
        text = "" if control else {"Enter": "\r"}.get(key, key if len(key) == 1 else "")
        self.browser.call("Input.dispatchKeyEvent", type="keyDown", text=text, **event)
        self.browser.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def tab_to(self, name, *, backwards=False):
        for _ in range(100):
            if self.value("document.activeElement.id") == name:
                return
            self.press("Tab", shift=backwards)
        raise AssertionError(f"the Tab key does not reach {name}")

    def overtype(self, text):
        self.value("document.activeElement.select()")
        self.browser.call("Input.insertText", text=text)

    def type(self, name, text):
        self.click(name)
        self.overtype(text)

    def select(self, name, letters):
        """Choose from a list by the first letters of an option."""
        self.of(name, "focus()")
        for letter in letters:
            self.press(letter)

    def drop(self, path):
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        self.value("window.dropped = false; addEventListener('drop', () => (dropped = true))")
        # Chromium may lose a simulated drag before the page sees it.
        for _ in range(20):
            for step in "dragEnter", "dragOver", "drop":
                self.browser.call("Input.dispatchDragEvent", type=step, x=600, y=400, data=data)
            if self.value("new Promise((go) => setTimeout(() => go(dropped), 300))"):
                return
        raise AssertionError("the page does not take a dropped file")

    def photograph(self, path):
        Path(path).write_bytes(
            base64.b64decode(self.browser.call("Page.captureScreenshot")["data"])
        )


@contextmanager
def serving(folder):
    command = [sys.executable, "-m", "notchwork", "app", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield App(process, folder)
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    folder = tmp_path_factory.mktemp("app") / "work"
    folder.mkdir()
    with serving(folder) as started:
        yield started


@pytest.fixture(scope="module")
def user(app, tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as browser:
        browser.call("Page.addScriptToEvaluateOnNewDocument", source=SPARING)
        yield User(browser, app)
