"""The `peerwatt` command. Imports wait inside each command, so that `--help` is quick."""

import csv
import io
import os
import signal
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from peerwatt.errors import InputError, some
from peerwatt.pipeline.own_source import python_path
from peerwatt.pipeline.project import enclosing_project, other_source, project_root, results_home
from peerwatt.pipeline.step import StepError

if TYPE_CHECKING:
    from peerwatt.pipeline.recipes import Job

app = typer.Typer(
    help="A reproducible research workflow for peer-to-peer electricity trading.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
DataSet = StrEnum("DataSet", ["sample", "measured"])
Kind = StrEnum("Kind", ["load", "generation", "weather", "prices", "trips", "charger_log"])
DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would be redone and why, and change nothing.")]
Stamps = StrEnum("Stamps", ["start", "end"])
_NOTHING_TO_DO = "Nothing to do: the results are up to date."


def _print_version(asked: bool) -> None:
    if asked:
        print(f"peerwatt {version('peerwatt')}")
        raise typer.Exit


@app.callback()
def _common(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


def _given(**values: Any) -> dict[str, Any]:
    return {
        key: str(value) if isinstance(value, Path | StrEnum) else value
        for key, value in values.items()
        if value is not None
    }


def _say_what_is_stale(jobs: Sequence["Job"], root: Path, out: Path) -> None:
    from peerwatt.pipeline.contents import Contents
    from peerwatt.pipeline.recipes import stale_jobs

    stale = stale_jobs(jobs, Contents(root, out))
    print(f"A run would do {len(stale)} of {len(jobs)} jobs in {out}:" if stale else _NOTHING_TO_DO)
    for job, why in stale:
        print(f"  {job.title}, because {why}")


@app.command()
def reproduce(
    papers: Annotated[list[str] | None, typer.Argument(metavar="[PAPER ...]", help="Default: all.")] = None,
    data: Annotated[DataSet | None, typer.Option(help="Default: sample, which needs no download.")] = None,
    mirror: Annotated[Path | None, typer.Option(help="A folder that holds the measured files.")] = None,
    config: Annotated[Path | None, typer.Option(help="A YAML file that overrides any setting.")] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Run a small part of each study.")] = False,
    out: Annotated[Path | None, typer.Option(help="Default: results/<data>.")] = None,
    cores: Annotated[int | None, typer.Option(min=1, help="Default: all.")] = None,
    replicates: Annotated[int | None, typer.Option(min=1, help="Repeat each study on this many seeds.")] = None,
    profile: Annotated[
        str | None, typer.Option(help="Run on a cluster: slurm, or a Snakemake profile's folder.")
    ] = None,
    dry_run: DryRun = False,
) -> None:
    """Reproduce the papers, from raw data to the report."""
    from peerwatt.pipeline.jobs import jobs_of
    from peerwatt.pipeline.launch import run_workflow
    from peerwatt.pipeline.plan import Plan
    from peerwatt.pipeline.settings import load_settings, with_absolute_paths
    from peerwatt.yaml_file import Layer, read_yaml

    flags = _given(papers=papers or None, data=data, mirror=mirror, quick=quick or None, out=out, replicates=replicates)
    layers = [with_absolute_paths(read_yaml(config), config.parent)] if config else []
    settings = load_settings(project_root(), [*layers, with_absolute_paths(Layer("command line", flags), Path())])
    if settings.run.data == "sample" and settings.run.mirror:
        print("Note: the mirror is not used, because this run is on sample data (see --data).", file=sys.stderr)
    if generated := [name for name in settings.request.get("generated") or [] if name in settings.datasets]:
        print(
            f"Note: {' and '.join(generated)} are generated in this run, and not surveyed (see docs/data.md).",
            file=sys.stderr,
        )
    plan = Plan(settings)
    if dry_run:
        plan.check()
        _say_what_is_stale(jobs_of(plan), settings.root, settings.out)
        return
    if not run_workflow(plan, cores, profile=profile):
        print(_NOTHING_TO_DO)
    with (settings.out / "claims.csv").open(encoding="utf-8", newline="") as stream:
        verdicts = Counter(row["verdict"] for row in csv.DictReader(stream))
    print(f"Report: {settings.out / 'report' / 'index.html'}")
    print(
        "Verdicts:", ", ".join(f"{verdicts[name]} {name}" for name in ("reproduced", "close", "differs", "calibrated"))
    )


def _row_filter(conditions: list[str]) -> dict[str, str] | None:
    wanted: dict[str, str] = {}
    for condition in conditions:
        heading, equals, value = condition.partition("=")
        if not equals or heading in wanted:
            raise InputError(f"--where {condition}: write HEADING=VALUE, once for each heading.")
        wanted[heading] = value
    return wanted or None


@app.command()
def read(
    kind: Kind,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Files, folders, zips or globs.")],
    timezone: Annotated[str | None, typer.Option(help="The zone of stamps that carry no offset.")] = None,
    unit: Annotated[str | None, typer.Option(help="The unit, if the header gives none.")] = None,
    stamps: Annotated[Stamps | None, typer.Option(help="Which end of its interval a stamp marks.")] = None,
    dayfirst: Annotated[bool | None, typer.Option("--dayfirst/--monthfirst", help="The order in 01/02.")] = None,
    column: Annotated[str | None, typer.Option(help="The column to read, if several could be meant.")] = None,
    time_column: Annotated[
        list[str] | None, typer.Option(help="The column of stamps. Repeat it for a date and a time of day.")
    ] = None,
    member_column: Annotated[str | None, typer.Option(help="The column that says whose each row is.")] = None,
    columns_are_members: Annotated[
        bool, typer.Option("--columns-are-members", help="Read every column as a member, whatever its heading.")
    ] = False,
    where: Annotated[
        list[str] | None, typer.Option(metavar="HEADING=VALUE", help="Read only such rows. May be repeated.")
    ] = None,
    running_total: Annotated[
        bool | None, typer.Option("--running-total/--no-running-total", help="Whether values are a meter's total.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="The encoding of the text, such as cp1250.")] = None,
) -> None:
    """Print files as a canonical table, and on stderr what was assumed or repaired."""
    from peerwatt.data import read as readers
    from peerwatt.data.cells.options import Options
    from peerwatt.reporting.csv_file import print_csv, print_energy_csv
    from peerwatt.yaml_file import Layer, validated

    given = _given(timezone=timezone, unit=unit, stamps=stamps, dayfirst=dayfirst, column=column)
    given |= _given(time_column=time_column or None, member_column=member_column, where=_row_filter(where or []))
    given |= _given(running_total=running_total, encoding=encoding, columns_are_members=columns_are_members or None)
    options = validated(Options, given, [Layer("command line", given)])
    if kind in ("load", "generation"):
        found = readers.energy_series(kind, files, options)
        if kind == "generation":
            found.notes += readers.night_warnings(iter(found.values), timezone or "UTC", str(files[0]))
        sys.stderr.writelines(f"{note}\n" for note in found.notes)
        print_energy_csv(found.values)
        return
    if kind == "trips":
        reading = readers.read_trips(files, options=options)
    else:
        reading = getattr(readers, f"read_{kind}")(files, options)
    sys.stderr.writelines(f"{note}\n" for note in reading.notes)
    print_csv(reading.table)


@app.command()
def compare(
    community: Annotated[Path, typer.Argument(metavar="COMMUNITY.yaml", help="docs/community.md gives the keys.")],
    out: Annotated[Path | None, typer.Option(help="Default: results/<the file's name>.")] = None,
    dry_run: DryRun = False,
) -> None:
    """Run every market on your own community."""
    from peerwatt.files import read_json
    from peerwatt.pipeline import paths
    from peerwatt.pipeline.launch import jobs_of_comparison, run_comparison

    out = (out or results_home() / community.stem).resolve()
    if dry_run:
        _say_what_is_stale(jobs_of_comparison(project_root(), community), project_root(), out)
        return
    if not run_comparison(project_root(), community, out):
        print(_NOTHING_TO_DO)
    sys.stderr.writelines(f"{file}: {kind}: {text}\n" for file, kind, text in read_json(out / paths.COMMUNITY_NOTES))
    print(f"Report: {out / 'index.html'}")


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Lay out a study of your own to edit: the workflow, config, notebooks and source."""
    from peerwatt.pipeline.project import lay_out

    lay_out(folder)
    print(f"Laid out {folder}. Change to it, and run peerwatt reproduce or peerwatt lab.")


@app.command()
def archive(
    results: Annotated[Path | None, typer.Argument(help="Default: the last run under results/.")] = None,
    out: Annotated[Path | None, typer.Option(help="The zip. Default: beside the results, with their name.")] = None,
    private: Annotated[
        bool, typer.Option("--include-private", help="Add your own files, and results on their single households.")
    ] = False,
) -> None:
    """Pack results with their workflow and data, as an RO-Crate."""
    from peerwatt.archive.pack import latest_results, pack

    results = (results or latest_results(results_home())).resolve()
    target = out or results.with_name(f"{results.name}.zip")
    deposit = pack(project_root(), results, target, private)
    if named := dict.fromkeys(each.dataset for each in deposit.inputs if not each.included):
        print(f"Listed by hash, but not included: {', '.join(named)}.")
    if deposit.withheld:
        print(f"Left out as private, with the notebooks' outputs: {some(deposit.withheld)}.")
    print(f"Archive of {results}: {target} ({target.stat().st_size / 1e6:,.1f} MB)")


@app.command()
def verify(
    archive: Path,
    rerun: Annotated[bool, typer.Option("--rerun", help="Also run the archive's code, and compare tables.")] = False,
    mirror: Annotated[Path | None, typer.Option(help="A folder with the measured files that it leaves out.")] = None,
    into: Annotated[Path | None, typer.Option(help="A new folder in which to keep the rerun.")] = None,
) -> None:
    """Check every file of an archive. Exits with 1 if anything differs."""
    from peerwatt.archive.verify import faults, read_manifest

    manifest = read_manifest(archive)
    if found := faults(archive, manifest):
        raise StepError("\n  ".join([f"{archive} is not as it was written.", *found]))
    print(f"All {len(manifest.files):,} files match their hashes.", flush=True)
    if rerun:
        from peerwatt.archive.rerun import rerun_archive

        print(rerun_archive(archive, manifest, mirror, into))


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def lab(context: typer.Context) -> None:
    """Open JupyterLab on notebooks/start.ipynb. Further arguments go to JupyterLab."""
    if (root := enclosing_project()) is None:
        raise InputError(f"{Path.cwd()}: is not in a study. Make one with peerwatt init DIR, and change to it.")
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={root}"]
    start = "notebooks/start.ipynb" if (root / "notebooks" / "start.ipynb").is_file() else "notebooks"
    _hand_over([*command, f"--LabApp.default_url=/lab/tree/{start}", *context.args])


def _hand_over(command: list[str]) -> NoReturn:
    """Let a command take this process's place. On Windows, execv would not wait, and would split paths at spaces."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    with subprocess.Popen(command) as process:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the command too, which decides what to do.
        sys.exit(process.wait())


def _use_the_study_source() -> None:
    """In a study with a source of its own, start again on that, so that edits to it count."""
    if (source := other_source()) and (path := python_path(source)) != os.environ.get("PYTHONPATH"):
        os.environ["PYTHONPATH"] = path
        _hand_over([sys.executable, "-m", "peerwatt", *sys.argv[1:]])


def main() -> None:
    if sys.platform == "win32" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # A table sent to a file would be in a code page.
    if sys.argv[1:2] in (["reproduce"], ["compare"], ["lab"], ["archive"]):
        _use_the_study_source()
    for stop in (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP")):
        if stop and signal.getsignal(stop) != signal.SIG_IGN:  # nohup has asked for the run to go on.
            signal.signal(stop, lambda number, _: sys.exit(128 + number))  # So that jobs are stopped too.
    try:
        app()
    except (InputError, StepError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
