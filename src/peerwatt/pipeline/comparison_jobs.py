"""The two jobs of a comparison of markets on a user's own community. workflow/compare.smk runs them."""

from pathlib import Path
from typing import Any

from peerwatt.community.description.keys import TermKeys
from peerwatt.community.description.read_file import Described
from peerwatt.community.results.files import CSV_FILES
from peerwatt.pipeline import paths
from peerwatt.pipeline.recipes import Job, notebook_settings, templates

_NOTEBOOK = "notebooks/compare/community.ipynb"


def settings_to_read(described: Described) -> dict[str, Any]:
    """Return what decides how a community's files are read. Choosing other markets reads nothing again."""
    return described.settings.model_dump(mode="json", exclude={"markets", "loss"})


def comparison_jobs(root: Path, described: Described) -> list[Job]:
    path = str(described.path)
    terms = described.settings.model_dump(mode="json", include=set(TermKeys.model_fields))
    told = {"terms": terms, "template": str(root / "workflow" / "report" / "compare.html")}
    return [
        Job(
            "community",
            "read the community's files",
            "community",
            {"path": path, "settings": settings_to_read(described)},
            outputs=[paths.COMMUNITY],
            files=[file.absolute() for file in described.files()],
        ),
        Job(
            "compare",
            "run the markets",
            "notebook",
            notebook_settings(_NOTEBOOK, "comparison.ipynb", "compare", community_file=path, job=told),
            outputs=["index.html", *CSV_FILES, "comparison.ipynb"],
            inputs=[paths.COMMUNITY],
            code=[_NOTEBOOK, *templates(root)],
        ),
    ]
