"""Reading article/<chapter>/: the chapter as Markdown, its exhibits and its claims. docs/report.md has the format.

Each file becomes a layer of the settings `report` and `claims`, so a config file can still change any of them.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from peerwatt.errors import InputError, nearest
from peerwatt.reporting import prose
from peerwatt.text import decode
from peerwatt.yaml_file import Key, Layer, parse_yaml, read_yaml

_SECTIONS = {
    "Question": "question",
    "Model": "summary",
    "In short": "in_short",
    "Errors": "errors",
    "Result": "result",
    "Source of the saving": "source_of_saving",
    "Who gains": "who_gains",
    "Readings": "readings",
}
_WITHOUT_JINJA = ("question", "summary", "readings")
_FRONT_MATTER = re.compile(r"---[ \t]*\n.*?^(?=---[ \t]*$)", re.DOTALL | re.MULTILINE)
_SET_ASIDE = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}|<!--.*?-->", re.DOTALL)
_PLACEHOLDER = re.compile("\ue010(\\d+)\ue011")
_MARKS = {"em": prose.EMPHASIS, "strong": prose.STRONG}
_UNSUPPORTED = {
    "table": "a table. Save it in a notebook, and list it in exhibits.yaml",
    "image": "a picture. Save it in a notebook, and list it in exhibits.yaml",
    "ordered_list": "a numbered list. Start each item with '-', or move the number to the line above",
    "bullet_list": "a list inside a list. Use one level",
    "code_block": "indented text. Start the paragraph at the margin",
}


@dataclass
class _Chapter:
    """The body of a chapter. Jinja's tags are set aside while the Markdown is read, since they hold `*` and `>`."""

    path: Path
    values: dict[Any, Any] = field(default_factory=dict)
    lines: dict[Key, int] = field(default_factory=dict)
    _tags: list[str] = field(default_factory=list)
    _text: str = ""

    def _set_aside(self, found: re.Match[str]) -> str:
        self._tags.append(found[0])
        return f"\ue010{len(self._tags) - 1}\ue011"

    def _line(self, node: SyntaxTreeNode) -> int:
        while node.map is None and node.parent:
            node = node.parent
        above = self._text.split("\n")[: node.map[0] if node.map else 0]
        return 1 + len(above) + sum(self._tags[int(k)].count("\n") for k in _PLACEHOLDER.findall("".join(above)))

    def _refusal(self, node: SyntaxTreeNode, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self._line(node)}: {problem}")

    def _marked(self, node: SyntaxTreeNode) -> str:
        if node.type == "text":
            return node.content
        if node.type in ("softbreak", "hardbreak"):
            return " "
        if node.type == "code_inline":
            return prose.CODE + node.content + prose.CODE
        if node.type not in ("paragraph", "heading", "inline", "link", *_MARKS):
            what = _UNSUPPORTED.get(node.type, "this kind of Markdown. Use paragraphs and lists")
            raise self._refusal(node, f"the report cannot show {what}.")
        inner = "".join(map(self._marked, node.children))
        if node.type == "link":
            if not prose.is_web_address(address := str(node.attrs["href"])):
                raise self._refusal(node, 'a link must start with https://. For an exhibit, write {{ see("name") }}.')
            return prose.link(address, inner)
        return _MARKS.get(node.type, "") + inner + _MARKS.get(node.type, "")

    def _words(self, node: SyntaxTreeNode) -> str:
        def restored(found: re.Match[str]) -> str:
            tag = self._tags[int(found[1])]
            return tag if tag.startswith(("{{", "{%")) else ""

        return " ".join(filter(None, re.split(r"[ \t\n]+", _PLACEHOLDER.sub(restored, self._marked(node)))))

    def _paragraphs(self, node: SyntaxTreeNode) -> list[tuple[SyntaxTreeNode, str]]:
        if node.type == "bullet_list":
            return [(part, prose.BULLET + self._words(part)) for item in node.children for part in item.children]
        words = self._words(node)
        return [(node, prose.STRONG + words + prose.STRONG if node.type == "heading" else words)] if words else []

    def _open(self, heading: SyntaxTreeNode, section: Key) -> Key:
        """Return the key of the text that follows a heading."""
        title = self._words(heading)
        if heading.tag == "h2" and title not in _SECTIONS:
            raise self._refusal(heading, f"'{title}' is no section of a chapter. {nearest(title, _SECTIONS)}")
        key: Key = (_SECTIONS[title],) if heading.tag == "h2" else (section[0], title)
        if key in self.lines:
            raise self._refusal(heading, f"'{title}' is also on line {self.lines[key]}. Keep one, or join them.")
        self.lines[key] = self._line(heading)
        return key

    def _add(self, key: Key, node: SyntaxTreeNode, words: str) -> None:
        if words.startswith("##"):
            raise self._refusal(node, "this would be printed as text. For a heading, put a space after the last #.")
        if key in ((), ("readings",)):
            heading = "'### Its topic'" if key else "'## Result'"
            raise self._refusal(node, f"this text is in no section. Put a heading such as {heading} above it.")
        if key[0] in _WITHOUT_JINJA:
            if re.search(r"\{[{%]", words):
                raise self._refusal(node, "this section cannot use the run's numbers. Move the sentence to 'Result'.")
            holder = self.values["readings"] if key[1:] else self.values
            holder[key[-1]] = prose.PARAGRAPH.join(filter(None, [holder.get(key[-1]), words]))
            return
        listed = self.values.setdefault(key[0], [])
        if key[0] == "result":
            key = (*key, len(listed))
            listed.append(listed := [])
        for sentence in prose.sentences_of(words):
            self.lines[*key, len(listed)] = self._line(node)
            listed.append(sentence)

    def read(self, body: str) -> None:
        self._text, section = _SET_ASIDE.sub(self._set_aside, body), tuple[str | int, ...]()
        self.values["readings"] = {}
        markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
        for node in SyntaxTreeNode(markdown.parse(self._text)).children:
            level = node.tag if node.type == "heading" else ""
            if level == "h1" and ("title",) not in self.lines:
                self.values["title"], self.lines["title",] = prose.plain(self._words(node)), self._line(node)
            elif level == "h1":
                raise self._refusal(node, "the chapter has its title already. Start a section with '## '.")
            elif level == "h2" or (level and section[:1] == ("readings",)):
                section = self._open(node, section)
            else:
                for part, words in self._paragraphs(node):
                    self._add(section, part, words)


def read_chapter(path: Path) -> Layer:
    """Return a chapter's keys of `report`: those between the two `---` lines at its top, its title and its sections."""
    text = re.sub(r"\r\n?", "\n", decode(path.read_bytes(), str(path)))
    text = re.sub("(?m)^(#+|-)\u00a0", r"\1 ", text)  # Word processors put a no-break space there.
    head = found[0] if (found := _FRONT_MATTER.match(text)) else ""
    top = parse_yaml(head, str(path))
    chapter = _Chapter(path, lines=dict(top.lines))
    chapter.read("\n" * head.count("\n") + text[len(head) :].removeprefix("---" if head else ""))
    return Layer(str(path), chapter.values | top.values, chapter.lines)


def article_layers(root: Path, chapter: str) -> list[Layer]:
    """Return the files that a chapter has in article/, each under the key that it has in a config file."""
    readers = {
        "chapter.md": (read_chapter, "report"),
        "exhibits.yaml": (read_yaml, "report"),
        "claims.yaml": (read_yaml, "claims"),
    }
    folder = root / "article" / chapter
    if strays := [file for file in sorted(folder.glob("*.y*ml")) if file.name not in readers and file.name[0] != "."]:
        raise InputError(f"{strays[0]}: would not be read. {nearest(strays[0].name, readers)}")
    return [read(folder / name).under(key) for name, (read, key) in readers.items() if (folder / name).is_file()]
