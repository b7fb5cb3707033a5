"""The deposit for a run of `peerwatt reproduce`."""

from contextlib import chdir
from copy import deepcopy
from pathlib import Path
from typing import Any

from peerwatt.archive.deposit import Deposit, Input
from peerwatt.data.cells.sources import files_named
from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.files import sha256
from peerwatt.pipeline import paths
from peerwatt.pipeline.jobs import CLAIMS
from peerwatt.pipeline.plan import Plan
from peerwatt.reporting.report import write_report

_PERSONAL = {"load", "households", "trips", "schedules"}


def _add_inputs(deposit: Deposit, plan: Plan, private: bool) -> None:
    out = plan.settings.out
    for dataset in plan.settings.datasets:
        raw = out / paths.raw(dataset)
        if own := plan.settings.own_files(dataset):
            inside = deposit.add_own(dataset, own.file, files_named(own.file), private)
            deposit.request["measured"][dataset] = own.model_dump(exclude_none=True) | {"file": inside}
        elif plan.source(dataset) == "register":
            for e in plan.entries(dataset):
                path = f"inputs/register/{e.path}"
                described = Input(dataset, path, e.sha256, e.publisher, e.licence, e.url, e.redistribute)
                deposit.add_input(raw / Path(e.path).name, described)
        else:
            generator = GENERATORS[dataset]
            ours = generator.origin == "generated"  # Anything else comes with a locked package, on its terms.
            for file in files_named(raw):
                path = f"inputs/sample/{dataset}/{file.relative_to(raw).as_posix()}"
                deposit.add_input(file, Input(dataset, path, sha256(file), generator.credit, "MIT" * ours, "", ours))


def _add_chapter(deposit: Deposit, plan: Plan, chapter: str, listed: Any, hidden: set[str], scratch: Path) -> None:
    """Add a chapter's results. Any that describe a household in the `hidden` data sets are taken off `listed`."""
    out, draws = plan.settings.out, [paths.draw(chapter, draw) for draw in plan.draws(chapter)]
    names = [f"{draw}/tables/inputs.csv" for draw in draws]
    for variant in listed.get("variants", {}):
        if (out / chapter / variant / "tables" / "inputs.csv").exists():  # Else the run had to leave it out.
            draws.append(f"{chapter}/{variant}")
            names += [file.relative_to(out).as_posix() for file in (out / draws[-1] / "tables").glob("fit.csv")]
    for kind, suffixes in (("figures", (".png", ".pdf", ".csv")), ("tables", (".csv",))):
        for name, exhibit in list(listed[kind].items()):
            # Further draws and variants run only the notebook of the claims, and save only its tables.
            is_repeated = kind == "tables" and exhibit["notebook"] == plan.tables_notebook(chapter)
            folders = draws if is_repeated else draws[:1]
            files = [f"{folder}/{kind}/{name}{suffix}" for folder in folders for suffix in suffixes]
            if exhibit["per_household"] and hidden & set(exhibit["inputs"]):
                deposit.withheld += [f"results/{file}" for file in files]
                del listed[kind][name]
            else:
                names += files
    notebooks = [file for draw in plan.draws(chapter) for file in plan.executed_notebooks(chapter, draw).values()]
    deposit.files |= {f"results/{name}": out / name for name in names + notebooks}
    if hidden & set(plan.chapter_datasets(chapter)):
        for name in notebooks:
            deposit.clear_outputs(f"results/{name}", scratch)


def reproduction_deposit(plan: Plan, private: bool, scratch: Path) -> Deposit:
    settings, out, snapshot = plan.settings, plan.settings.out, deepcopy(plan.snapshot)
    title = f"peerwatt {'quick ' * settings.run.quick}results for {', '.join(settings.papers)}"
    deposit = Deposit("reproduction", f"{title}, on {settings.run.data} data")
    deposit.request = {key: value for key, value in deepcopy(settings.request).items() if key not in ("out", "mirror")}
    if plan.datasets_from("own"):
        deposit.request.setdefault("measured", {})
    _add_inputs(deposit, plan, private)

    names = [*CLAIMS, "manifest.json"]
    names += ["draws.csv", "intervals.csv"] * (settings.run.replicates > 1)
    deposit.files |= {f"results/{name}": out / name for name in names}
    hidden = set() if private else _PERSONAL & set(plan.datasets_from("own"))
    for chapter, listed in {paths.DATA_CHAPTER: snapshot["data"], **snapshot["papers"]}.items():
        _add_chapter(deposit, plan, chapter, listed, hidden, scratch)
    site = out / "report"
    if private_chapters := [
        name for name in (paths.DATA_CHAPTER, *settings.papers) if hidden & set(plan.chapter_datasets(name))
    ]:
        site, templates = scratch / "report", settings.root / "workflow" / "report"
        with chdir(out):
            write_report(snapshot | {"withheld": bool(deposit.withheld)}, templates, site, private_chapters)
    pages = [site / "index.html", site / "report.pdf", *site.glob("data/**/*.csv"), *site.glob("notebooks/**/*.html")]
    deposit.files |= {f"results/report/{page.relative_to(site).as_posix()}": page for page in pages}
    return deposit
