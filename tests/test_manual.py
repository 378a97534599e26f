"""The manual's commands run, its links lead somewhere, and its generated tables are current."""

import importlib
import re
import shlex
import shutil

import pytest
from shapes import ROOT

from notchwork.cli.application import app
from notchwork.kinds.registry import kind_named, kinds

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])


def read(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def has_code(page):
    return re.search(r"^```(sh|python)$", read(page), re.MULTILINE)


def wording(text):
    """The words of an output, without the numbers that a mesh bears on."""
    return re.findall(r"[^\W\d]+", text)


@pytest.fixture
def generator(monkeypatch):
    """Imports a module of scripts/manual by its name."""
    monkeypatch.syspath_prepend(ROOT / "scripts/manual")
    return importlib.import_module


@pytest.mark.skipif(not shutil.which("sh"), reason="the commands are written for sh")
@pytest.mark.parametrize("page", list(filter(has_code, PAGES)), ids=name_of)
def test_commands_run_and_their_quoted_output_is_current(page, tmp_path, generator):
    text, remedy = read(page), "run: make manual PARTS=quotes"
    for quote in generator("quoted_output").run_page(text, tmp_path, quick=True):
        printed = text[slice(*quote.span)]
        assert wording(printed) == wording(quote.text), remedy
        assert not quote.is_exact or printed == quote.text, remedy


def test_an_excerpt_keeps_whole_paragraphs_and_marks_its_gaps(generator):
    excerpt = generator("quoted_output").excerpt
    output = "PASS: yes\n\nKt  2.5\n  fit  2.4\n\nNote\nWarning: one\n  and two\nAssumed\n"
    quoted = "PASS: yes\n\nKt  2.5\n...\nWarning: one\n  and two\n...\n"
    assert excerpt(output, ["PASS", "Kt", "Warning"]) == quoted
    with pytest.raises(ValueError, match="no line starts with 'FAIL'"):
        excerpt(output, ["FAIL"])


def test_every_command_line_has_real_flags_and_examples():
    """Also those that are too slow to run here. A synopsis has a word in capitals."""
    text = "\n".join(map(read, PAGES)).replace("\\\n", "")
    lines = re.findall(r"^ *(?:\$ )?notchwork ([^>#&\n]*)", text, re.MULTILINE)
    commands = [shlex.split(line) for line in lines if not re.search(r"\b[A-Z]{4}", line)]
    assert len(commands) > 20
    for words in commands:
        app.parse_args(words, exit_on_error=False)
        for word in words:
            assert not word.startswith("examples/") or (ROOT / word).exists()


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
    keys = generator("key_tables").key_table(kind_named(name))
    assert keys in page, "run: make manual PARTS=keys"
    assert read(ROOT / f"examples/{name}.toml") in page, f"run: make manual PARTS={name}"


def test_the_readme_lists_the_present_kinds_and_times(generator):
    overviews = generator("overviews")
    for part in overviews.kinds_table(), overviews.speed():
        assert part in read(ROOT / "README.md"), "run: make manual PARTS=overviews"
