"""Sphinx's settings. The sources are the README and the Markdown files beside and below it."""

import base64
import html
import pkgutil
from functools import cache
from importlib.metadata import version as version_of
from pathlib import Path

from docutils import nodes
from sphinx.util import logging

import models
from notchwork.output.reports.typesetting import typeset

project = "Notchwork"
release = version = version_of("notchwork")
html_title = f"Notchwork {release}"
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_copyright = False
html_math_renderer = "outlines"

root_doc = "docs/index"
include_patterns = ["*.md", "docs/**.md"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["html_image"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
smartquotes = False  # or --json would get a dash

default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give each argument with its unit
napoleon_numpy_docstring = False
napoleon_use_ivar = True
toc_object_entries = False

_typeset_once = cache(typeset)


def _draw_formula(translator, node):
    """Write a formula as an image, so that the site needs neither a script nor a network."""
    drawing = _typeset_once(node.astext().strip())
    if drawing is None:
        logging.getLogger(__name__).warning("this formula cannot be typeset", location=node)
    content = base64.b64encode((drawing or "").encode()).decode()
    source, description = f"data:image/svg+xml;base64,{content}", html.escape(node.astext())
    translator.body.append(f'<p><img class="formula" src="{source}" alt="{description}"></p>')
    raise nodes.SkipNode


def _list_models(app, name, source):
    """Put every module of `models` on its page of the API."""
    if name == "docs/api/models":
        for module in pkgutil.walk_packages(models.__path__, "models."):
            if not module.ispkg:
                directive = f".. automodule:: {module.name}\n   :members:"
                source[0] += f"\n## `{module.name}`\n\n```{{eval-rst}}\n{directive}\n```\n"


def _keep_colons(app, what, name, thing, options, lines):
    """Napoleon would take what stands before a colon for a value's type. Give it an empty one."""
    if what in ("attribute", "data", "property") and lines and ": " in lines[0]:
        lines[0] = f": {lines[0]}"


def _write_front_page(app, error):
    """Let the site's own index lead to the manual's."""
    page = '<!doctype html><meta http-equiv="refresh" content="0; url=docs/index.html">\n'
    Path(app.outdir, "index.html").write_text(page, encoding="utf-8")


def setup(app):
    """Register the steps above with Sphinx's `app`."""
    app.add_html_math_renderer("outlines", (_draw_formula, None), (_draw_formula, None))
    app.connect("source-read", _list_models)
    app.connect("autodoc-process-docstring", _keep_colons, priority=400)  # before Napoleon
    app.connect("build-finished", _write_front_page)
