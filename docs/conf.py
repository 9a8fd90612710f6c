"""Configures the site, which `sphinx-build -W docs site` builds. It needs neither the program nor a network."""

import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

sys.path.insert(0, str(Path(__file__).parents[1] / "python/src"))

project = html_title = "hyperc"
copyright = "The hyperc authors"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # they would turn the -- of a flag into a dash
nb_execution_mode = "off"  # the notebooks hold their outputs, which redraw.py renews
nb_merge_streams = True

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_class_signature = "separated"
autodoc_default_options = {"members": True, "undoc-members": True, "exclude-members": "__init__"}
python_maximum_signature_line_length = 80

html_theme = "furo"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_math_renderer = "mathml"
html_sourcelink_suffix = ""
html_show_search_summary = False  # a page that is opened as a file may not fetch others


def write_formula(translator: HTML5Translator, formula: nodes.Element) -> None:
    """Writes MathML, which browsers set without a script or a font from elsewhere."""
    display = "block" if isinstance(formula, nodes.math_block) else "inline"
    translator.body.append(convert(formula.astext(), display=display))
    raise nodes.SkipNode


def offer_notebook(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Puts a link to a tutorial's own file below its title."""
    if app.env.doc2path(page).suffix == ".ipynb":
        link = nodes.reference(text="Download this notebook", refuri=f"../_sources/{page}.ipynb")
        next(tree.findall(nodes.section)).insert(1, nodes.paragraph("", "", link))


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", offer_notebook)
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
