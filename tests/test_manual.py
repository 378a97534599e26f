"""The manual's commands run, its links lead somewhere, and its generated tables are current."""

import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from shapes import ROOT

from notchwork.kinds.registry import kind_named, kinds

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
BLOCK = re.compile(r"^```(toml|sh|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def read(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def has_code(page):
    return any(language != "toml" for language, _ in BLOCK.findall(read(page)))


@pytest.fixture
def generator(monkeypatch):
    """Imports a module of scripts/manual by its name."""
    monkeypatch.syspath_prepend(ROOT / "scripts/manual")
    return importlib.import_module


@pytest.mark.skipif(not shutil.which("sh"), reason="the commands are written for sh")
@pytest.mark.parametrize("page", list(filter(has_code, PAGES)), ids=name_of)
def test_commands_and_snippets(page, tmp_path):
    for folder in "examples", "calibrations", "meshes":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, text in BLOCK.findall(read(page)):
        if language == "toml":
            if name := re.match(r"# (\S+\.toml)\n", text):
                (tmp_path / name[1]).write_text(text, encoding="utf-8")
            continue
        command = ["sh", "-ec", text] if language == "sh" else [sys.executable, "-c", text]
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, text + done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    """The headings that links name are left to `make docs`."""
    prose = re.sub(r"^```.*?^```", "", read(page), flags=re.DOTALL | re.MULTILINE)
    targets = re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)"#]+)', prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", kinds())
def test_a_kind_has_a_guide_that_leads_to_its_reference(name):
    guides = [read(page) for page in (ROOT / "docs/kinds").glob("*.md")]
    own = [text for text in guides if f"`{name}`" in text.partition("\n")[0]]
    assert len(own) == 1
    assert f"](../reference/{name}.md)" in own[0]


@pytest.mark.parametrize("name", kinds())
def test_a_kinds_reference_has_its_present_keys_and_example(name, generator):
    page = read(ROOT / f"docs/reference/{name}.md")
    remedy = f"run: make manual PARTS={name}"
    assert generator("key_tables").key_table(kind_named(name)) in page, remedy
    assert read(ROOT / f"examples/{name}.toml") in page, remedy


def test_the_readme_lists_the_present_kinds(generator):
    table = generator("overviews").kinds_table()
    assert table in read(ROOT / "README.md"), "run: make manual PARTS=overviews"
