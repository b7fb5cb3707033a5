"""Numbering the report's figures and tables, and the files that its pages link to."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import jinja2

from peerwatt.reporting import prose
from peerwatt.reporting.blocks import Block
from peerwatt.reporting.figure_index import counterparts
from peerwatt.reporting.printed_table import table_of
from peerwatt.reporting.prose import link, runs, written
from peerwatt.reporting.provenance import inputs_line

_KINDS = {"figures": "Figure", "tables": "Table"}


def _in_the_paper(name: str, listed: Mapping[str, Any]) -> str:
    if numbers := [str(figure.number) for figure in counterparts(listed) if figure.ours == name]:
        return f"After the paper’s Fig{'s' * (len(numbers) > 1)}. {prose.listed(numbers)}."
    found = re.fullmatch(r"table(\d+)", name)
    return f"After the paper’s Table {int(found[1])}." if found else ""


def notebook_page(notebook: str) -> str:
    """Return the page of an executed notebook, inside the report's folder."""
    return Path("notebooks", notebook.replace("/notebooks/", "/")).with_suffix(".html").as_posix()


class Exhibits:
    """Text may refer to an exhibit before it is placed. So the report is assembled twice, to learn the numbers."""

    def __init__(self, origins: Mapping[str, str], known: Mapping[str, str] | None = None) -> None:
        self._origins, self._known = origins, known
        self._counts: Counter[str] = Counter()
        self.in_appendix = False
        self.labels: dict[str, str] = {}
        self.data_files: list[str] = []
        """Those that the site links to, and so must carry."""
        self.lacking: defaultdict[str, set[str]] = defaultdict(set)
        """For each chapter, the names for want of which a sentence was dropped."""

    def _numbered(self, anchor: str, word: str) -> Block:
        series = f"{word}\u00a0A" if self.in_appendix else f"{word}\u00a0"
        self._counts[series] += 1
        self.labels[anchor] = f"{series}{self._counts[series]}"
        return {"anchor": anchor, "label": self.labels[anchor], "kind": word.lower()}

    def refer(self, anchor: str) -> str:
        return link(anchor, (self._known or {}).get(anchor, ""))

    def data(self, file: str) -> str:
        if not Path(file).is_file():
            return ""
        self.data_files.append(file)
        return f"data/{file}"

    def write(self, chapter: str, sentences: Iterable[str], names: Mapping[str, Any]) -> str:
        """Fill in a chapter's sentences. One that refers to an exhibit which this report lacks is dropped."""

        def see(name: str) -> str:
            anchors = [f"{chapter}-{kind}-{name}" for kind in _KINDS]
            if placed := [anchor for anchor in anchors if self._known is None or anchor in self._known]:
                return self.refer(placed[0])
            raise jinja2.UndefinedError(f'see("{name}")')

        return written(sentences, names, see, self.lacking[chapter].add)

    def table(self, anchor: str, caption: str, cells: Block, data: str = "") -> Block:
        return self._numbered(anchor, "Table") | cells | {"caption": runs(caption), "data": data, "notebook": ""}

    def figure(self, anchor: str, caption: str, file: str, data: str, notebook: str = "") -> Block:
        parts = runs(caption)
        described = {"caption": parts, "alt": "".join(part["text"] for part in parts), "file": file}
        return self._numbered(anchor, "Figure") | described | {"data": data, "notebook": notebook}

    def of_chapter(self, chapter: str, listed: Mapping[str, Any], names: Mapping[str, Any], main: bool) -> list[Block]:
        """Place the exhibits that a chapter's config lists, either for the article or for the appendix."""
        blocks = []
        for kind in _KINDS:
            for name, exhibit in listed[kind].items():
                if exhibit["main"] != main:
                    continue
                anchor, file = f"{chapter}-{kind}-{name}", f"{chapter}/{kind}/{name}"
                words = [exhibit["caption"], self.write(chapter, [exhibit["see"]], names), _in_the_paper(name, listed)]
                executed = listed["notebooks"].get(exhibit["notebook"])
                page, data = notebook_page(executed) if executed else "", self.data(f"{file}.csv")
                if kind == "figures":
                    blocks.append(self.figure(anchor, " ".join(filter(None, words)), file, data, page))
                    continue
                cells: Block = table_of(Path(f"{file}.csv")) | ({} if exhibit["inline"] else {"rows": []})
                words.append(inputs_line({dataset: self._origins[dataset] for dataset in exhibit["inputs"]}))
                blocks.append(self.table(anchor, " ".join(filter(None, words)), cells, data) | {"notebook": page})
        return blocks
