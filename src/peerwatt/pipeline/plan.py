"""From settings to what each job is told. jobs.py lists the jobs.

A job is told only the settings that it uses, so it is rerun only when those change.
"""

import re
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from peerwatt.data.cells.sources import R_SUFFIXES, files_named
from peerwatt.data.retrieve import Entry, read_register
from peerwatt.data.sample.catalogue import GENERATORS
from peerwatt.errors import InputError, collecting
from peerwatt.files import read_json, write_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.config_keys import Exhibit, ExhibitLists
from peerwatt.pipeline.results_folder import check_results_folder
from peerwatt.pipeline.settings import Settings, load_settings
from peerwatt.pipeline.variants import MATCHED
from peerwatt.yaml_file import Layer

Told = dict[str, Any]


@dataclass(frozen=True)
class Plan:
    settings: Settings

    @cached_property
    def register(self) -> list[Entry]:
        return read_register(self.settings.root / "config" / "datasets.csv")

    def entries(self, dataset: str) -> list[Entry]:
        return [entry for entry in self.register if entry.dataset == dataset]

    def source(self, dataset: str) -> str:
        """Return `own`, `register` or `sample`. A data set with no public file is always the sample one."""
        if self.settings.own_files(dataset):
            return "own"
        run = self.settings.run
        is_measured = run.data == "measured" and dataset not in (run.generated or [])
        return "register" if is_measured and self.entries(dataset) else "sample"

    def datasets_from(self, source: str) -> list[str]:
        return [dataset for dataset in self.settings.datasets if self.source(dataset) == source]

    def stand_ins(self, paper: str, variant: str) -> dict[str, str]:
        """Return the canonical table of each generated data set that a variant uses, by the one that it replaces."""
        generated = self.settings.papers[paper].variants[variant].generated
        return {dataset: paths.canonical(paths.stand_in(dataset)) for dataset in generated}

    def slow_files(self, dataset: str) -> dict[str, str]:
        """Return a data set's R files, each by a name that is safe in a path and in a rule."""
        if self.source(dataset) == "register":
            files = [f"{paths.raw(dataset)}/{Path(entry.path).name}" for entry in self.entries(dataset)]
        else:
            files = self.raw_inputs(dataset)
        slow = [file for file in files if file.lower().endswith(R_SUFFIXES)]
        names = [re.sub(r"[^\w.]", "_", Path(file).name) for file in slow]
        return {
            name + f"_{k}" * (name in names[:k]): file for k, (name, file) in enumerate(zip(names, slow, strict=True))
        }

    def raw_inputs(self, dataset: str) -> list[str]:
        if own := self.settings.own_files(dataset):
            return [str(file) for file in files_named(own.file)]
        return [paths.raw(dataset)]

    def check(self) -> None:
        """Refuse what would only fail later: a missing file or mirror, or a results folder that cannot be one."""
        run, out, problems = self.settings.run, self.settings.out, list[str]()
        for dataset in self.datasets_from("own"):
            with collecting(problems):
                self.raw_inputs(dataset)
        for chapter in (paths.DATA_CHAPTER, *self.settings.papers):
            sources = [
                self.settings.root / "notebooks" / chapter / f"{name}.ipynb" for name in self.topic_notebooks(chapter)
            ]
            problems += [
                f"{source}: is missing, and article/{chapter}/ needs it. Restore it, or name another notebook there."
                for source in sources
                if not source.is_file()
            ]
        if run.mirror and not run.mirror.is_dir():
            problems.append(f"{run.mirror}: the mirror is not a folder. Check --mirror.")
        with collecting(problems):
            files = [
                "claims.csv",
                "experiments.csv",
                "experiment_claims.csv",
                "draws.csv",
                "intervals.csv",
                "manifest.json",
            ]
            check_results_folder(out, ["data", "report", "logs", *files, *self.settings.papers])
        if problems:
            raise InputError(*problems)

    def retrieve(self, dataset: str) -> Told:
        return {"dataset": dataset, "entries": [asdict(entry) for entry in self.entries(dataset)]}

    def generate(self, dataset: str) -> Told:
        run, generator = self.settings.run, GENERATORS[paths.stands_for(dataset)]
        values = run.sample.model_dump(mode="json") | {"seed": run.seed, "dataset": dataset}
        return {"dataset": dataset, "arguments": {name: values[name] for name in generator.settings}}

    def ingest(self, dataset: str) -> Told:
        run, source = self.settings.run, self.source(dataset)
        job: Told = {"dataset": dataset, "path": paths.raw(dataset), "options": {}}
        if source == "sample":
            generator = GENERATORS[paths.stands_for(dataset)]
            job |= {"origin": generator.origin, "credit": generator.credit}
            return job | ({"repeat_over": run.sample.years} if dataset == "weather" else {})
        if own := self.settings.own_files(dataset):
            job |= {"path": str(own.file), "options": own.model_dump(exclude={"file"})}
            credit = f"The user's own files ({own.file.name})"
        else:
            credit = "; ".join(dict.fromkeys(f"{e.publisher} (licence: {e.licence})" for e in self.entries(dataset)))
        job["converted"] = {file: paths.converted(dataset, name) for name, file in self.slow_files(dataset).items()}
        extra = {"load": "most_homes", "weather": "site", "trips": "survey_years"}.get(dataset, "")
        return job | {"origin": "measured", "credit": credit} | run.measured.model_dump(mode="json", include={extra})

    def draws(self, chapter: str) -> range:
        """Return the numbers of a chapter's draws. Only one that has claims is repeated."""
        repeated = chapter != paths.DATA_CHAPTER and self.settings.papers[chapter].claims
        return range(1, 1 + (self.settings.run.replicates if repeated else 1))

    def _drawn(self, chapter: str, draw: int) -> Told:
        return {"seed": self.settings.run.seed + draw - 1, "folder": paths.draw(chapter, draw)}

    def model(self, paper: str, name: str, draw: int = 1) -> Told:
        run, config = self.settings.run, self.settings.papers[paper]
        wanted = set(config.study.models[name].settings.model_fields)
        settings = config.inputs.model_dump(mode="json", include=wanted)
        job = {"paper": paper, "model": name, "settings": settings, "is_sample": run.data == "sample"}
        return job | self._drawn(paper, draw)

    def models(self, paper: str, draw: int = 1) -> list[str]:
        return [paths.model(paths.draw(paper, draw), name) for name in self.settings.papers[paper].study.models]

    def scenario(self, paper: str, name: str, draw: int = 1) -> Told:
        parameters = self.settings.papers[paper].scenarios[name].model_dump(mode="json")
        return {"parameters": parameters} | self._drawn(paper, draw)

    def engine_check(self, paper: str) -> Told:
        return {"paper": paper, "scenarios": self._paper_settings(paper)["scenarios"], "seed": self.settings.run.seed}

    def chapter_datasets(self, chapter: str) -> list[str]:
        is_data = chapter == paths.DATA_CHAPTER
        return self.settings.datasets if is_data else self.settings.papers[chapter].study.datasets

    def tables_notebook(self, chapter: str) -> str:
        """Return the notebook that computes a chapter's claims, and by default saves its tables."""
        if chapter == paths.DATA_CHAPTER:
            return paths.main_notebook(chapter)
        return self.settings.papers[chapter].report.claims_notebook

    def exhibits(self, chapter: str) -> dict[str, dict[str, Told]]:
        """Return a chapter's figures and tables, less any whose data this run does not read or has only generated."""
        listed: ExhibitLists = (
            self.settings.data_report if chapter == paths.DATA_CHAPTER else self.settings.papers[chapter].report
        )
        datasets, generated = self.chapter_datasets(chapter), set(self.datasets_from("sample"))

        def completed(exhibits: dict[str, Exhibit], default_notebook: str) -> dict[str, Told]:
            return {
                name: exhibit.model_dump()
                | {"inputs": datasets if exhibit.inputs is None else exhibit.inputs}
                | {"notebook": exhibit.notebook or default_notebook}
                for name, exhibit in exhibits.items()
                if set(exhibit.inputs or []) <= set(datasets)
                and not (exhibit.only_measured and generated & set(exhibit.inputs or datasets))
            }

        return {
            "figures": completed(listed.figures, paths.main_notebook(chapter)),
            "tables": completed(listed.tables, self.tables_notebook(chapter)),
        }

    def topic_notebooks(self, chapter: str) -> list[str]:
        """Return the names of the notebooks that save a chapter's figures, tables and claims."""
        named = [exhibit["notebook"] for listed in self.exhibits(chapter).values() for exhibit in listed.values()]
        return list(dict.fromkeys([paths.main_notebook(chapter), *named, self.tables_notebook(chapter)]))

    def executed_notebooks(self, chapter: str, draw: int = 1) -> dict[str, str]:
        """Return the file of each notebook that a draw executes, by a label for it."""
        folder = paths.draw(chapter, draw)
        scenarios = [] if chapter == paths.DATA_CHAPTER else self.settings.papers[chapter].scenarios
        files = {f"scenario {name}": paths.notebook(folder, name) for name in scenarios}
        if draw > 1:
            return files | {"figures": paths.notebook(folder, "figures")}
        return files | {name: paths.topic_notebook(chapter, name) for name in self.topic_notebooks(chapter)}

    def saved_by(self, chapter: str, notebook: str) -> list[str]:
        """Return the files that one of a chapter's notebooks must save."""
        files = []
        for kind, forms in (("figures", ("png", "pdf", "csv")), ("tables", ("csv",))):
            names = [name for name, exhibit in self.exhibits(chapter)[kind].items() if exhibit["notebook"] == notebook]
            files += [f"{chapter}/{kind}/{name}.{form}" for name in names for form in forms]
        if notebook == self.tables_notebook(chapter):
            files.append(f"{chapter}/tables/inputs.csv")
        return files

    def exhibit_files(self, chapter: str) -> list[str]:
        return [file for notebook in self.topic_notebooks(chapter) for file in self.saved_by(chapter, notebook)]

    def chapter(self, chapter: str, notebook: str | None = None, draw: int = 1) -> Told:
        """Tell a notebook all that it needs. The one that computes the claims is told no published value.

        One that is run by hand has no name here. It may save any exhibit, and need save none.
        """
        exhibits = self.exhibits(chapter)
        lists_tables = notebook in (None, self.tables_notebook(chapter))
        job: Told = {
            "figures": {
                name: item["inputs"]
                for name, item in exhibits["figures"].items()
                if notebook in (None, item["notebook"])
            },
            "tables": {name: item["inputs"] for name, item in exhibits["tables"].items()} if lists_tables else None,
            "published": {} if notebook == self.tables_notebook(chapter) else self._published(chapter),
            "must_save": self.saved_by(chapter, notebook) if notebook and draw == 1 else [],
            "datasets": self.chapter_datasets(chapter),
            "is_sample": self.settings.run.data == "sample",
        }
        job |= self._drawn(chapter, draw)
        return job if chapter == paths.DATA_CHAPTER else job | self._paper_settings(chapter)

    def _published(self, chapter: str) -> dict[str, float]:
        claims = {} if chapter == paths.DATA_CHAPTER else self.settings.papers[chapter].claims
        return {name: float(claim.published) for name, claim in claims.items() if claim.published is not None}

    def chapter_inputs(self, chapter: str, draw: int = 1) -> list[str]:
        inputs = [paths.canonical(dataset) for dataset in self.chapter_datasets(chapter)]
        if chapter == paths.DATA_CHAPTER:
            return inputs
        folder, scenarios = paths.draw(chapter, draw), self.settings.papers[chapter].scenarios
        return [*inputs, *self.models(chapter, draw), *(paths.scenario(folder, name) for name in scenarios)]

    def _paper_settings(self, name: str) -> Told:
        paper = self.settings.papers[name]
        return {
            "inputs": paper.inputs.model_dump(mode="json"),
            "scenarios": {key: value.model_dump(mode="json") for key, value in paper.scenarios.items()},
            "analysis": paper.analysis.model_dump(mode="json"),
        }

    def varied_papers(self) -> list[str]:
        return [name for name, paper in self.settings.papers.items() if paper.variants]

    def variant(self, paper: str, name: str) -> Told:
        """Tell a variant its settings. Of the paper, one on matched inputs is told the baseline figures alone."""
        config, run = self.settings.papers[paper], self.settings.run
        variant, changed_models, figures = config.variants[name], {}, None
        for model, declared in config.study.models.items():
            settings = variant.inputs.model_dump(mode="json", include=set(declared.settings.model_fields))
            if settings != self.model(paper, model)["settings"] or set(variant.generated) & set(declared.datasets):
                changed_models[model] = settings
        if variant.is_matched and not variant.reuses_matched:
            baselines = config.variants[MATCHED].declared.model_dump()["figures"]
            figures = {key: baseline["value"] for key, baseline in baselines.items()}
        return {
            "paper": paper,
            "folder": f"{paper}/{name}",
            "seed": run.seed,
            "is_sample": run.data == "sample",
            "inputs": variant.inputs.model_dump(mode="json"),
            "changed_models": changed_models,
            "stand_ins": self.stand_ins(paper, name),
            "figures": figures,
            "prints_fit": name == MATCHED,
            "scenarios": {key: value.model_dump(mode="json") for key, value in variant.scenarios.items()},
        }

    def variant_claims(self, paper: str) -> Told:
        variants = {
            name: {
                "folder": f"{paper}/{name}",
                "built_on": [
                    f"{paper}/{each}"
                    for each in dict.fromkeys([MATCHED if variant.is_matched else name, name])
                    if each == MATCHED or not variant.reuses_matched
                ],
                "inputs": variant.inputs.model_dump(mode="json"),
                "analysis": variant.analysis.model_dump(mode="json"),
                "stand_ins": self.stand_ins(paper, name),
            }
            for name, variant in self.settings.papers[paper].variants.items()
        }
        return {"variants": variants, "described": self.chapter(paper, self.tables_notebook(paper)) | {"must_save": []}}

    def _variants_reported(self, name: str) -> Told:
        paper = self.settings.papers[name]
        return {
            "variants": {
                key: variant.declared.model_dump(mode="json") | {"claims": variant.claims}
                for key, variant in paper.variants.items()
            },
            "variants_left_out": paper.variants_left_out,
            "variant_values": paths.variant_values(name) if paper.variants else None,
        }

    def interval_papers(self) -> list[str]:
        """Return the papers that are drawn more than once and have a headline number."""
        return [
            name
            for name, paper in self.settings.papers.items()
            if len(self.draws(name)) > 1 and any(claim.headline and claim.published for claim in paper.claims.values())
        ]

    def _reported(self, paper: str) -> dict[str, dict[str, Told]]:
        exhibits = self.exhibits(paper)
        if paper in self.interval_papers():
            figure = Exhibit(caption="The headline numbers over all draws.", inputs=self.chapter_datasets(paper))
            exhibits["figures"]["intervals"] = figure.model_dump()
        return exhibits

    @cached_property
    def snapshot(self) -> Told:
        """What the last jobs are told: claims, intervals, manifest and report. Where files lie is no part of it."""
        settings, papers = self.settings, self.settings.papers
        run = settings.run.model_dump(mode="json", exclude={"out", "mirror", "quick_settings", "papers"})
        standard = ("out", "mirror", "data", "generated", "quick", "papers", "replicates")
        changed = [key for key in settings.request if key not in standard]
        return {
            "config": run | {name: self._paper_settings(name) for name in papers},
            "changed": changed,
            "raw": {dataset: self.raw_inputs(dataset) for dataset in settings.datasets},
            "canonical": {dataset: paths.canonical(dataset) for dataset in settings.datasets},
            "data": self.exhibits(paths.DATA_CHAPTER) | {"notebooks": self.executed_notebooks(paths.DATA_CHAPTER)},
            "papers": {
                name: paper.report.model_dump()
                | self._reported(name)
                | self._variants_reported(name)
                | {"notebooks": self.executed_notebooks(name)}
                | {"values": [paths.values(paths.draw(name, draw)) for draw in self.draws(name)]}
                | {"claims": {key: claim.model_dump(mode="json") for key, claim in paper.claims.items()}}
                for name, paper in papers.items()
            },
        }

    def again(self) -> "Plan":
        """Return the plan for the same request, from the config files as they are now."""
        request = self.settings.request | {"out": str(self.settings.out)}
        return Plan(load_settings(self.settings.root, [Layer(str(self.settings.out / paths.REQUEST), request)]))

    def record(self) -> None:
        """Write the request into the results folder, for Snakemake, for archives and for notebooks run by hand."""
        out: Path = self.settings.out
        write_json(out / paths.REQUEST, self.settings.request | {"out": str(out)})
        write_json(out / paths.MIRROR, self.settings.run.mirror and str(self.settings.run.mirror))


def plan_of_results(root: Path, out: Path) -> Plan:
    """Return the plan of the last run into a folder. Its mirror is not needed, and may be gone."""
    request = read_json(out / paths.REQUEST) | {"out": str(out), "mirror": None}
    return Plan(load_settings(root, [Layer(str(out / paths.REQUEST), request)]))
