"""A paper's variants, with their settings resolved and checked: matched inputs, experiments and the control."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import reduce

from peerwatt.errors import InputError, nearest
from peerwatt.pipeline.config_keys import Changes, Experiment, PaperFile
from peerwatt.schema import Section
from peerwatt.studies.study import Study
from peerwatt.yaml_file import Key, Layer, holds, merged, place_of, validated

MATCHED, CONTROL = "matched", "control"


@dataclass(frozen=True)
class Variant:
    declared: Changes
    is_matched: bool
    inputs: Section
    scenarios: dict[str, Section]
    """Only those that are run again."""
    analysis: Section
    claims: list[str]

    @property
    def generated(self) -> Sequence[str]:
        """The measured data sets that it replaces with generated ones."""
        return self.declared.generated if isinstance(self.declared, Experiment) else []

    @property
    def reuses_matched(self) -> bool:
        """Whether it only analyses the matched results in another way, and so needs no fit of its own."""
        is_experiment = isinstance(self.declared, Experiment)
        return self.is_matched and is_experiment and not (self.scenarios or self.declared.inputs or self.generated)


def _declared(file: PaperFile) -> dict[str, Changes]:
    """Return each variant by its folder, whose parts are also its keys in the config."""
    experiments = {f"experiments/{name}": experiment for name, experiment in file.experiments.items()}
    listed = {MATCHED: file.matched, **experiments, CONTROL: file.control}
    return {name: changes for name, changes in listed.items() if changes}


def _check_names(file: PaperFile, changes: Changes, key: Key, layers: Sequence[Layer]) -> None:
    problems = [
        f"{place_of([(*key, 'scenarios')], layers)}: '{name}' is no scenario. {nearest(name, file.scenarios)}"
        for name in changes.scenarios or {}
        if name not in file.scenarios and not _was_removed((key[0], "scenarios", name), layers)
    ]
    calibrated = [name for figure in getattr(changes, "figures", {}).values() for name in figure.claims]
    problems += [
        f"{place_of([(*key, 'claims')], layers)}: '{pattern}' fits no claim. Correct it, or take it off the list."
        for pattern in [*changes.claims, *calibrated]
        if pattern != "*"
        and not any(fnmatchcase(name, pattern) for name in file.claims)
        and not _was_removed((key[0], "claims", pattern), layers)
    ]
    if problems:
        raise InputError(*problems)


def _was_removed(key: Key, layers: Sequence[Layer]) -> bool:
    return any(holds(layer.values, key) for layer in layers)


def _resolved(study: Study, file: PaperFile, changes: Changes, key: Key, layers: Sequence[Layer]) -> Variant:
    _check_names(file, changes, key, layers)
    steps = [changes]
    if isinstance(changes, Experiment) and changes.base == "matched":
        if file.matched is None:
            raise InputError(f"{place_of([(*key, 'base')], layers)}: the paper has no `matched` inputs. Remove this.")
        steps = [file.matched, changes]

    def section(name: str) -> Section:
        values = reduce(merged, (getattr(step, name) for step in steps), getattr(file, name))
        return validated(getattr(study, name), values, layers, [(*key, name)])

    def scenario(name: str) -> Section:
        values = merged(file.parameters, file.scenarios[name])
        for step in steps:
            values = merged(merged(values, step.parameters), (step.scenarios or {}).get(name, {}))
        return validated(study.parameters, values, layers, [(*key, "scenarios", name), (*key, "parameters")])

    def is_judged(claim: str) -> bool:
        return all(any(fnmatchcase(claim, pattern) for pattern in step.claims) for step in steps)

    again = [name for name in file.scenarios if changes.scenarios is None or name in changes.scenarios]
    variant = Variant(
        declared=changes,
        is_matched=steps[0] is file.matched,
        inputs=section("inputs"),
        scenarios={name: scenario(name) for name in again},
        analysis=section("analysis"),
        claims=list(filter(is_judged, file.claims)),
    )
    if problems := study.check(variant.inputs, {name: scenario(name) for name in file.scenarios}, variant.analysis):
        raise InputError(*(f"{place_of([key], layers)}: {problem}" for problem in problems))
    return variant


def variants_of(
    paper: str, study: Study, file: PaperFile, standard: Sequence[Layer], overrides: Sequence[Layer]
) -> tuple[dict[str, Variant], dict[str, str]]:
    """Return the variants to run, and the reason for each that is left out.

    A user's changes to the study may not suit a standard variant. That is no mistake of theirs, so it is left out.
    """
    variants: dict[str, Variant] = {}
    left_out: dict[str, str] = {}
    for name, changes in _declared(file).items():
        key = (paper, *name.split("/"))
        try:
            variant = _resolved(study, file, changes, key, [*standard, *overrides])
        except InputError:
            is_users = any(holds(layer.values, key) for layer in overrides)
            if is_users or not any(paper in layer.values for layer in overrides):
                raise
            left_out[name] = "It does not suit the settings of this run."
            continue
        if variant.is_matched and MATCHED in left_out:
            left_out[name] = left_out[MATCHED]
        elif changes.scenarios and not variant.scenarios:
            left_out[name] = "This run has none of its scenarios."
        else:
            variants[name] = variant
    return variants, left_out
