"""How Sphinx builds the manual. Its source is the repository's root, so a link that works there works on the site."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx

project = html_title = "madiam"
root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs", "docs/*.md"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath", "html_image"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
myst_dmath_allow_space = False  # so that an amount in dollars starts no formula
smartquotes = False  # it would turn the -- of a flag into a dash

default_role = "code"
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"  # the docstrings describe each argument, with its unit
autodoc_inherit_docstrings = False
napoleon_use_param = False  # with the next line: one entry may describe several names, as in "lower, upper"
napoleon_custom_sections = [("Attributes", "params_style")]
python_maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_theme_options = {"light_css_variables": dict.fromkeys(["color-brand-primary", "color-brand-content"], "#005c94")}
templates_path = ["templates"]
html_static_path = ["manual.css", "search.js"]
html_css_files = ["manual.css"]
html_math_renderer = "mathml"
html_show_copyright = html_copy_source = html_domain_indices = False

INTERNAL = ("For the engine:", "For studies:")  # how the docstring of a method that users never call begins
DOT = '<mo class="dot">&#x2022;</mo>'  # the usual dot of a time derivative is too faint to see
SECTION = re.compile(r"^\| \*\*(.+?)\*\* \|(.*)\|$", re.MULTILINE)
REFERENCE = re.compile(r"CHANGELOG|CONTRIBUTING|docs/(?:api.*|settings|architecture)")  # found after the guides
LINK = re.compile(r"\[([^]]+)\]\(([\w/-]+)\.md\)")


def add_navigation(app: Sphinx, page: str, source: list[str]) -> None:
    """The README's table of pages is the only list of them. Each of its rows becomes a section of the sidebar."""
    for section, cell in SECTION.findall(source[0]) if page == root_doc else ():
        entries = "".join(f"{title} <{target}>\n" for title, target in LINK.findall(cell))
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {section}\n\n{entries}```\n"


def write_formula(writer: Any, node: nodes.Element) -> None:
    """As MathML, which browsers draw with no script and no download."""
    latex = node.astext().replace("{aligned}", "{align*}")
    if isinstance(node, nodes.math_block):
        # Equations that share a line are set apart, so that a narrow page can break between them.
        parts = [latex] if "{align*}" in latex else re.split(r"(?<=,)\s*\\q?quad", latex)
        mathml = '<div class="formula">' + "".join(convert(part, display="block") for part in parts) + "</div>"
    else:
        mathml = convert(latex)
    if unknown := re.findall(r">(\\\w+)<", mathml):
        raise ValueError(f"{node.source}: a formula has {unknown[0]}, which cannot be drawn.")
    writer.body.append(mathml.replace("<mo>&#x002D9;</mo>", DOT))
    raise nodes.SkipNode


def skip_internal(app: Sphinx, kind: str, name: str, member: Any, *_: Any) -> bool | None:
    return str(member.__doc__).startswith(INTERNAL) or None


def write_search_data(app: Sphinx, error: Exception | None) -> None:
    """The text of every section, for search.js."""
    if error is not None or app.builder.format != "html":
        return
    sections = []
    for page in sorted(app.env.found_docs):
        title, address = app.env.titles[page].astext(), app.builder.get_target_uri(page)
        tree = app.env.get_doctree(page)
        for formula in list(tree.findall(lambda node: isinstance(node, nodes.math | nodes.math_block))):
            if "\\" in formula.astext():  # an excerpt would show it as LaTeX
                formula[:] = [nodes.Text("\u2026")]
        for section in tree.findall(nodes.section):
            heading, *body = (child.astext() for child in section.children if not isinstance(child, nodes.section))
            is_top = isinstance(section.parent, nodes.document)
            link = address if is_top else f"{address}#{section['ids'][0]}"
            weight = 0.4 if REFERENCE.fullmatch(page) else 1
            sections.append([title, "" if is_top else heading, link, " ".join(" ".join(body).split()), weight])
    Path(app.outdir, "_static/search-data.js").write_text(f"const SECTIONS = {json.dumps(sections)};", encoding="utf-8")


def add_front_page(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    from pygments.lexers import TextLexer

    app.add_lexer("csv", TextLexer)
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
    app.connect("source-read", add_navigation)
    app.connect("autodoc-skip-member", skip_internal)
    app.connect("build-finished", write_search_data)
    app.connect("build-finished", add_front_page)
