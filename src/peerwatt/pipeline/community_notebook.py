"""What the notebook for a user's own community opens and saves."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.results.page import write_comparison
from peerwatt.data.cells.tidy import Tables, load_tables
from peerwatt.pipeline import paths
from peerwatt.pipeline.live_source import follow_edits
from peerwatt.pipeline.project import project_root
from peerwatt.reporting.style import use_style


@dataclass(frozen=True)
class CommunityRun:
    community: AssembledCommunity
    terms: TermKeys
    _template: Path
    _out: Path

    def save(self, tables: Tables) -> Path:
        """Write the tables and the page, and return the page's path."""
        write_comparison(tables, self._template, self._out)
        return self._out / "index.html"


def open_community(community_file: str, job: dict[str, Any] | None = None) -> CommunityRun:
    """Return a community and its terms. Without a `job`, read its files now, and save under results/by-hand/."""
    use_style()
    if job:
        community = AssembledCommunity.from_tables(load_tables(Path(paths.COMMUNITY)))
        return CommunityRun(community, TermKeys.model_validate(job["terms"]), Path(job["template"]), Path())
    follow_edits()
    root = project_root()
    described = read_community_file(root / community_file)
    template, out = root / "workflow" / "report" / "compare.html", root / "results" / "by-hand" / described.path.stem
    return CommunityRun(assemble(described), described.settings, template, out)
