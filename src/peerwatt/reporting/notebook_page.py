"""An executed notebook as a page that needs no network: equations become MathML, and pictures are embedded."""

import html
import re
from functools import cache
from pathlib import Path
from typing import Any

import mistune
from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from peerwatt.files import read_json

_MATH = re.compile(r"`[^`]*`|\$\$(?P<block>.+?)\$\$|\$(?P<inline>[^$\n]+(?:\n[^$\n]+)?)\$", re.DOTALL)
_TAG = re.compile(r"\\tag\{([^}]*)\}")


@cache
def _mathml(latex: str, display: str) -> str:
    latex = _TAG.sub(r"\\qquad\\text{(\1)}", latex).replace("{aligned}", "{align*}")
    try:
        return str(convert(latex, display=display))
    except Exception:  # Its errors share no base class. The source of an equation is still readable.
        return f"<code>{html.escape(latex)}</code>"


def _markdown(source: str) -> str:
    equations: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        if not found.lastgroup:
            return found[0]
        equations.append(_mathml(found[found.lastgroup], found.lastgroup))
        return f"\ue000{len(equations) - 1}\ue000"

    page = str(mistune.create_markdown(escape=True, plugins=["table"])(_MATH.sub(set_aside, source)))
    return re.sub(r"\ue000(\d+)\ue000", lambda found: equations[int(found[1])], page)


@cache
def _code(source: str) -> str:
    return str(highlight(source, PythonLexer(), HtmlFormatter()))


def _output(output: dict[str, Any]) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        width = int(output.get("metadata", {}).get("image/png", {}).get("width", 770))
        picture = html.escape("".join(data["image/png"]).strip())
        return f'<img src="data:image/png;base64,{picture}" width="{width}" alt="The figure that the code above draws">'
    if "text/html" in data:  # The page's policy lets nothing in it run or load.
        return f'<div class="scroll" tabindex="0">{"".join(data["text/html"])}</div>'
    text = "".join(data.get("text/plain") or output.get("text") or "")
    return f'<pre tabindex="0">{html.escape(text)}</pre>' if text else ""


def notebook_contents(notebook: Path, with_outputs: bool) -> dict[str, Any]:
    """Return the page's parts, which are HTML already."""
    parts = [] if with_outputs else ['<p class="caveat">This copy has no outputs, since they show private data.</p>']
    for cell in read_json(notebook)["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            parts.append(_markdown(source))
        elif cell["cell_type"] == "code":
            if "injected-parameters" in cell["metadata"].get("tags", []):
                parts.append(
                    f"<details><summary>The workflow’s settings</summary><pre>{html.escape(source)}</pre></details>"
                )
            else:
                parts.append(_code(source))
            parts += map(_output, cell["outputs"] if with_outputs else [])
    return {"parts": parts, "code_style": HtmlFormatter().get_style_defs(".highlight")}
