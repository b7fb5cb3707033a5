"""Writing an archive: all of it or none, and only of results that are up to date."""

import hashlib
import json
import tempfile
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

from peerwatt.archive.comparison import comparison_deposit
from peerwatt.archive.deposit import CRATE, FORMAT_VERSION, MANIFEST, Deposit
from peerwatt.archive.metadata import crate_metadata, credits_page
from peerwatt.archive.reproduction import reproduction_deposit
from peerwatt.errors import InputError, some
from peerwatt.files import atomic, read_json, sha256
from peerwatt.pipeline import paths
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.jobs import jobs_of
from peerwatt.pipeline.launch import exclusive, jobs_of_comparison
from peerwatt.pipeline.plan import plan_of_results
from peerwatt.pipeline.project import project_files
from peerwatt.pipeline.recipes import Job, record_of, stale_jobs
from peerwatt.reporting.manifest import environment

_PACKED_ALREADY = {".png", ".parquet", ".zip", ".gz", ".xlsx"}


def latest_results(folder: Path) -> Path:
    pages = [*folder.glob("*/report/index.html"), *folder.glob("*/comparison.ipynb")]
    if not pages:
        raise InputError(f"{folder}: holds no finished run. Run peerwatt reproduce first, or name a results folder.")
    return folder / max(pages, key=lambda page: page.stat().st_mtime).relative_to(folder).parts[0]


def _jobs(root: Path, out: Path) -> list[Job]:
    if (out / paths.COMPARISON).exists():
        return jobs_of_comparison(root, Path(read_json(out / paths.COMPARISON)["community"]))
    return jobs_of(plan_of_results(root, out))


def _refuse_stale(root: Path, out: Path) -> None:
    """Name what differs between each job's record and the project. The jobs that merely follow are counted."""
    if stale := stale_jobs(_jobs(root, out), Contents(root, out)):
        titles: dict[str, list[str]] = {}
        for job, why in stale:
            titles.setdefault("a job that it reads is stale" if why.startswith("it follows") else why, []).append(
                job.title
            )
        command = "compare" if (out / paths.COMPARISON).exists() else "reproduce"
        raise InputError(
            f"{out}: the results are stale or unfinished.",
            *(f"  {some(names, 3)}: {why}." for why, names in titles.items()),
            f"Run the same peerwatt {command} command again, or undo the change. Then archive.",
        )


def _deposit(root: Path, out: Path, private: bool, scratch: Path) -> Deposit:
    if (out / paths.COMPARISON).exists():
        return comparison_deposit(Path(read_json(out / paths.COMPARISON)["community"]), out, private, scratch)
    return reproduction_deposit(plan_of_results(root, out), private, scratch)


def _made_with(root: Path, out: Path) -> dict[str, dict[str, str]]:
    """Return the versions of the libraries and the hashes of the code, as the jobs recorded them."""
    records = [record_of(out, job) or {} for job in _jobs(root, out)]
    return {
        part: dict(sorted(i for each in records for i in each.get(part, {}).items())) for part in ("libraries", "code")
    }


def _store(archive: zipfile.ZipFile, name: str, file: Path) -> dict[str, Any]:
    """Hash the very bytes that are written."""
    info, digest = zipfile.ZipInfo.from_file(file, name, strict_timestamps=False), hashlib.sha256()
    info.compress_type = zipfile.ZIP_STORED if file.suffix in _PACKED_ALREADY else zipfile.ZIP_DEFLATED
    with file.open("rb") as source, archive.open(info, "w") as target:
        while block := source.read(2**20):
            digest.update(block)
            target.write(block)
    return {"sha256": digest.hexdigest(), "bytes": info.file_size}


def _write(deposit: Deposit, root: Path, out: Path, scratch: Path, target: Path) -> None:
    def text(name: str, content: str) -> Path:
        (scratch / name).write_text(content, encoding="utf-8")
        return scratch / name

    files = project_files(root) | deposit.files | {"CREDITS.md": text("CREDITS.md", credits_page(deposit))}
    with atomic(target) as partial, zipfile.ZipFile(partial, "w") as archive:
        listed = {name: _store(archive, name, file) for name, file in files.items()}
        listed[CRATE] = _store(archive, CRATE, text(CRATE, crate_metadata(deposit, listed, root / "CITATION.cff")))
        described = {key: value for key, value in asdict(deposit).items() if key != "files"}
        manifest = {
            "format_version": FORMAT_VERSION,
            **described,
            **environment(),
            **_made_with(root, out),
            "files": listed,
        }
        _store(archive, MANIFEST, text(MANIFEST, json.dumps(manifest, indent=1, ensure_ascii=False)))
        archive.comment = f"manifest.json sha256 {sha256(scratch / MANIFEST)}".encode()
        _refuse_stale(root, out)  # Something may have been saved while the files were packed.


def pack(root: Path, out: Path, target: Path, private: bool) -> Deposit:
    if not any((out / record).is_file() for record in (paths.REQUEST, paths.COMPARISON)):
        raise InputError(f"{out}: holds no results. Name a folder that peerwatt reproduce or compare wrote.")
    if target.suffix != ".zip" or (target.exists() and not zipfile.is_zipfile(target)):
        raise InputError(f"{target}: cannot be the archive. Give --out a new name that ends in .zip.")
    if target.exists():
        with zipfile.ZipFile(target) as old:
            if not {MANIFEST, CRATE} <= set(old.namelist()):
                raise InputError(f"{target}: is a zip that peerwatt did not write. Give --out another name.")
    with exclusive(out), tempfile.TemporaryDirectory() as scratch:
        _refuse_stale(root, out)
        deposit = _deposit(root, out, private, Path(scratch))
        try:
            _write(deposit, root, out, Path(scratch), target)
        except OSError as error:
            raise InputError(f"{target}: was not written ({error}). Mend that, or give --out another place.") from error
    return deposit
