"""How a scenario's optimisations are solved: on which engine, and with what added to the Pyomo models."""

import os
import re
import runpy
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from peerwatt.errors import InputError
from peerwatt.files import PROJECT_VARIABLE
from peerwatt.progress import MARKER
from peerwatt.schema import Engine, Section


class Extension:
    """A user's function that changes a Pyomo model in place. `name` is `file.py:function` if it is kept in a file."""

    def __init__(self, name: str, function: Callable[[Any], Any] | None = None) -> None:
        self.name, self._given, self.models_seen = name, function, 0

    @property
    def file(self) -> str | None:
        """Its file, from the project's folder."""
        return None if self._given else self.name.rpartition(":")[0]

    @cached_property
    def _function(self) -> Callable[[Any], Any]:
        if self._given:
            return self._given
        file, _, function = self.name.rpartition(":")
        here, project = Path.cwd(), os.environ.get(PROJECT_VARIABLE)
        paths = [folder / file for folder in ([Path(project)] if project else [here, *here.parents])]
        if not (path := next(filter(Path.is_file, paths), None)):
            raise InputError(f"extend: {file} is not in the project. Give its path from the project's folder.")
        try:
            found = runpy.run_path(str(path)).get(function)
        except Exception as error:
            raise InputError(f"extend: running {file} raised {error!r}. Correct that file.") from error
        if not callable(found):
            raise InputError(f"extend: {file} has no function '{function}'. Define {function}(model) there.")
        return found

    def __call__(self, model: Any) -> None:
        function = self._function
        try:
            returned = function(model)
        except Exception as error:
            parts = ", ".join(part.local_name for part in model.component_objects(descend_into=False))
            raise InputError(
                f"extend: {self.name} raised {error!r} on the model '{model.name}', which has {parts}. "
                "Correct the function. If it is meant for another of the paper's models, have it test model.name."
            ) from error
        if returned is not None and returned is not model:
            raise InputError(
                f"extend: {self.name} returned a {type(returned).__name__}, which would not be solved. "
                "Change the model that the function is given, and return nothing."
            )
        self.models_seen += 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Extension) and (self.name, self._given) == (other.name, other._given)

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name


def _extension(value: Any) -> Extension:
    if isinstance(value, Extension):
        return value
    if callable(value):
        return Extension(getattr(value, "__name__", repr(value)), value)
    if isinstance(value, str) and re.fullmatch(r".+\.py:\w+", value):
        return Extension(value)
    raise ValueError("expected a function, or its file and name, like config/wear.py:add_wear")


class Solving(Section):
    """The parameters that every paper has."""

    engine: Engine
    extend: Annotated[Extension, PlainValidator(_extension), PlainSerializer(repr, when_used="json")] | None = None
    """A function that changes each Pyomo model before its solve, as `config/wear.py:add_wear`.

    The reference engine is then used, whatever `engine` says.
    """

    @property
    def engine_used(self) -> Engine:
        return "reference" if self.extend else self.engine

    def unsolved(self, why: str) -> InputError:
        """Return the error for an extension that has no model to change."""
        return InputError(f"extend: {self.extend} would change nothing, because {why}. Change that, or remove extend.")

    @contextmanager
    def extending(self, why_unsolved: str) -> Iterator[None]:
        """Refuse the block's result if there is an extension, and it saw no model."""
        before = self.extend.models_seen if self.extend else 0
        yield
        if self.extend and self.extend.models_seen == before:
            raise self.unsolved(why_unsolved)

    def warn_if_slow(self, fewest_seconds: float, to_shorten: str) -> None:
        """Warn before a minute or more on the reference. `fewest_seconds` is a rough estimate, on the low side."""
        if self.engine_used == "fast" or fewest_seconds < 60:
            return
        minutes = fewest_seconds / 60
        time = f"{minutes:.0f} min" if minutes < 120 else f"{minutes / 60:,.0f} hours"
        text = f"On the Pyomo reference this may take {time} or more. For a shorter run, {to_shorten}."
        if PROJECT_VARIABLE in os.environ:  # The workflow passes such lines on to the terminal.
            print(MARKER + text, flush=True)
        warnings.warn(text, stacklevel=3)


def extension_files(scenarios: Iterable[Section]) -> list[str]:
    """Return the files that these scenarios' `extend` keys name, from the project's folder."""
    extensions = [each.extend for each in scenarios if isinstance(each, Solving) and each.extend]
    return sorted({each.file for each in extensions if each.file})
