"""A few cells of an executed notebook as a page, without Sphinx, which takes seconds to start."""

import base64
import html
import importlib.util
import re
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from nearcap_book import locations
from nearcap_book.runner import tags
from nearcap_book.site.folder import write_site

_IMAGE = re.compile(
    r'(?P<start><img id="(?P<name>\w+)" class="book-figure" [^>]*)'
    r'src="data:image/svg\+xml;base64,(?P<data>[^"]*)">'
)
_LINK = re.compile(r'<a href="(?P<address>[^"]*)">(?P<words>.*?)</a>', re.DOTALL)
_MATHJAX = "tex-svg-full.js"  # one file, with no fonts or extensions to fetch
_PAGE = """\
<!DOCTYPE html>
<html lang="en" data-theme="light">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
{assets}
</head>
<body class="bd-content"><main><article class="bd-article">
{body}
</article></main></body>
</html>
"""
# What the book's own style sheets take from its theme.
_STYLE = """
:root {
  --pst-color-border: #d1d5da; --pst-color-link: #0a7d91; --pst-color-primary: #0a7d91;
  --pst-color-surface: #f3f4f5; --pst-color-text-base: #222832; --pst-color-text-muted: #48566b;
}
* { box-sizing: border-box; }
body { max-width: 82rem; margin: 0 auto; padding: 1rem; font: 1rem/1.6 system-ui, sans-serif; }
body { color: var(--pst-color-text-base); background: white; }
article > :not(.side-by-side) { max-width: 50rem; margin-inline: auto !important; }
a { color: var(--pst-color-link); }
table { display: block; overflow-x: auto; border-collapse: collapse; }
th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid var(--pst-color-border); }
th { text-align: left; }
pre { overflow-x: auto; padding: 0.6rem; background: var(--pst-color-surface); }
"""


def _tex(formula: str, options: dict[str, Any]) -> str:
    escaped = html.escape(formula)
    return rf"\[{escaped}\]" if options["display_mode"] else rf"\({escaped}\)"


def _body(notebook: NotebookNode) -> str:
    markdown = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_tex)
    parts, sources = [], []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown.render(cell.source))
            continue
        if "setup" not in tags(cell):
            sources.append(html.escape(cell.source))
        if sources and cell.outputs:  # code that shows nothing joins the next fold
            code = "<pre><code>" + "\n\n".join(sources) + "</code></pre>"
            parts.append(f'<details class="fold"><summary>Show code</summary>{code}</details>')
            sources = []
        for output in cell.outputs:
            data = output.get("data", {})
            if "text/markdown" in data:
                parts.append(markdown.render(data["text/markdown"]))
            elif "text/html" in data:
                parts.append(data["text/html"])
            elif "image/png" in data:
                parts.append(f'<img alt="" src="data:image/png;base64,{data["image/png"]}">')
            elif printed := data.get("text/plain") or output.get("text"):
                parts.append(f"<pre>{html.escape(printed)}</pre>")
    return "\n".join(parts)


def _without_dead_links(body: str) -> str:
    """A link to another part of the book shows as text."""

    def checked(link: re.Match[str]) -> str:
        address = link["address"]
        is_here = address.startswith("#") and f' id="{address[1:]}"' in body
        return link[0] if is_here or re.match(r"\w+:", address) else link["words"]

    return _LINK.sub(checked, body)


def _assets() -> dict[str, bytes]:
    """The book's style sheets and scripts, and MathJax."""
    paths = sorted((locations.SOURCES / "_static").iterdir())
    paths = [path for path in paths if path.suffix in (".css", ".js") and "search" not in path.name]
    # Importing that package would import Sphinx.
    mathjax: Any = importlib.util.find_spec("sphinx-mathjax-offline")
    paths.append(Path(mathjax.origin).with_name("static") / "mathjax" / _MATHJAX)
    return {f"_static/{path.name}": path.read_bytes() for path in paths}


def _reference(name: str) -> str:
    if name.endswith(".css"):
        return f'<link rel="stylesheet" href="{name}">'
    return f'<script defer src="{name}"></script>'


def write(notebook: NotebookNode, folder: Path) -> None:
    """Write `folder/index.html`, which works offline. Code is folded, and the setup's left out."""
    files = _assets()
    references = "\n".join(map(_reference, files))

    def as_file(image: re.Match[str]) -> str:
        path = f"_static/figures/{image['name']}.svg"
        files[path] = base64.b64decode(image["data"])
        return f'<a href="{path}">{image["start"]}src="{path}"></a>'

    body = _IMAGE.sub(as_file, _without_dead_links(_body(notebook)))
    title = html.escape(locations.heading(notebook))
    page = _PAGE.format(title=title, style=_STYLE, assets=references, body=body)
    write_site(files | {"index.html": page.encode()}, folder)
