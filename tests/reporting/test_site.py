"""The two templates, on three claims whose text looks like markup."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from peerwatt.reporting import blocks
from peerwatt.reporting.claim_words import EXPLANATION_WORDS
from peerwatt.reporting.render import write_html, write_pdf
from peerwatt.reporting.verdicts import VERDICTS

MARKUP = '<b id="x">#panic("no") $a *b @c</b>'
OFFLINE = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
OFFLINE += ["--disable-component-update", "--disable-sync"]
CHOOSE = """<script>
const choices = [{}, {paper: "doe"}, {verdict: "differs"}, {explained: "open"}, {paper: "roe", verdict: "close"}, {}];
const seen = choices.map((choice) => {
  for (const select of document.querySelectorAll("select")) {
    select.value = choice[select.name] ?? "";
    select.dispatchEvent(new Event("change", {bubbles: true}));
  }
  const shown = [...document.querySelectorAll("#claim-list code")].filter((id) => id.offsetHeight);
  return [shown.map((id) => id.textContent).join(""), document.querySelector("output").innerText];
});
document.title = JSON.stringify(seen);
</script>"""


@pytest.fixture
def contents():
    def claim(name, verdict, explained=""):
        words = dict.fromkeys(["text", "section", "remark", "published", "ours", "matched", "explanation"], MARKUP)
        return words | {"id": name, "verdict": verdict, "explained": explained, "counted": True}

    papers = [
        {"id": "doe", "authors": MARKUP, "rows": [claim("a", "close"), claim("b", "differs", "inputs")]},
        {"id": "roe", "authors": "Roe", "rows": [claim("c", "differs", "open")]},
    ]
    return {
        **{"title": MARKUP, "run": MARKUP, "caveats": [MARKUP], "front": blocks.paragraph(MARKUP, MARKUP)},
        "article": [blocks.heading("one", "1", MARKUP), blocks.bullets([(MARKUP, MARKUP)])],
        "appendix": [{"kind": "claims", "papers": papers, "verdicts": VERDICTS, "explanations": EXPLANATION_WORDS}],
    }


@pytest.fixture
def page(root, contents, tmp_path):
    write_html(root / "workflow" / "report" / "report.html", contents, tmp_path / "index.html")
    return tmp_path / "index.html"


def test_text_stays_text(root, contents, page, tmp_path):
    text = page.read_text(encoding="utf-8")
    assert "<b id" not in text and MARKUP in html.unescape(text)
    write_pdf(root / "workflow" / "report" / "report.typ", contents, tmp_path / "a.pdf")  # As markup, it would panic.
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_browser_filters_the_claims(page, tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("needs Chromium on the PATH")
    page.write_text(page.read_text(encoding="utf-8") + CHOOSE, encoding="utf-8")
    command = [chromium, "--headless", "--dump-dom", *OFFLINE, f"--user-data-dir={tmp_path / 'profile'}"]
    if os.name == "posix" and os.geteuid() == 0:  # Its sandbox refuses to start as root.
        command.append("--no-sandbox")
    done = subprocess.run([*command, page.as_uri()], capture_output=True, encoding="utf-8", timeout=120, check=True)
    seen = json.loads(re.search("<title>(.*)</title>", done.stdout)[1])
    assert seen == [[ids, f"{len(ids)} of 3 claims"] for ids in ("abc", "ab", "bc", "c", "", "abc")]
