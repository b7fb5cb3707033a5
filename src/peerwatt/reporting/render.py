"""Laying contents out as HTML and as PDF. Both templates get text as data, so it never becomes markup."""

import base64
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import matplotlib as mpl
import typst
from PIL import Image

from peerwatt.files import atomic


def _embedded(png: str) -> str:
    return f"data:image/png;base64,{base64.b64encode(Path(png).read_bytes()).decode()}"


def _width_in(png: str) -> float:
    with Image.open(png) as image:
        return float(image.width / image.info["dpi"][0])


@cache
def _environment(templates: Path) -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(templates)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters |= {"embedded": _embedded, "width_in": _width_in, "zip": zip}
    return environment


def write_html(template: Path, contents: Mapping[str, Any], target: Path) -> None:
    """Write one page that needs no other file."""
    environment = _environment(template.parent)
    with atomic(target) as partial:
        partial.write_text(environment.get_template(template.name).render(contents), encoding="utf-8", newline="\n")


def write_pdf(template: Path, contents: Mapping[str, Any], target: Path) -> None:
    """Write the PDF with the fonts that come with Typst and Matplotlib, so it is the same on every machine."""
    pdf = typst.compile(  # type: ignore[misc]
        template.read_bytes(),
        root=str(Path.cwd()),
        font_paths=[str(Path(mpl.get_data_path()) / "fonts" / "ttf")],
        ignore_system_fonts=True,
        sys_inputs={"contents": json.dumps(contents)},
    )
    with atomic(target) as partial:
        partial.write_bytes(pdf)
