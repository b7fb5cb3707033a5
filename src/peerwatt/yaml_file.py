"""Reading a YAML file without its surprises, and explaining what is wrong with its contents."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

import yaml
from pydantic import BaseModel, ValidationError

from peerwatt.errors import InputError, nearest
from peerwatt.text import decode

Key = tuple[str | int, ...]
Schema = TypeVar("Schema", bound=BaseModel)
_MOST_BYTES = 2**24
_MOST_VALUES = 10**6
_PLAIN_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


@dataclass(frozen=True)
class Layer:
    """Settings from one place, with the line of each key."""

    name: str
    values: dict[str, Any]
    lines: Mapping[Key, int] = field(default_factory=dict)

    def under(self, key: str) -> "Layer":
        """Return these settings as if they stood under a key."""
        return Layer(self.name, {key: self.values}, {(key, *path): line for path, line in self.lines.items()})


def _scalar(node: yaml.ScalarNode) -> Any:
    """Only plain decimals are numbers, and only true and false are booleans. NO, 007 and 05:30 stay text."""
    text = node.value
    if node.style:
        return text
    if re.fullmatch(r"[-+]?(0|[1-9]\d*)", text):
        return int(text)
    if re.fullmatch(r"[-+]?(\d+\.\d*|\.\d+|\d+(?=[eE]))([eE][-+]?\d+)?", text):
        return float(text)
    return _PLAIN_WORDS.get(text.lower(), text)


def _convert(node: yaml.Node, path: Key, lines: dict[Key, int], name: str) -> Any:
    if len(lines) > _MOST_VALUES or len(path) > 50:
        raise InputError(f"{name}: its aliases expand without end. Write the values out.")
    lines.setdefault(path, node.start_mark.line + 1)
    if isinstance(node, yaml.ScalarNode):
        return _scalar(node)
    if isinstance(node, yaml.SequenceNode):
        return [_convert(item, (*path, k), lines, name) for k, item in enumerate(node.value)]
    inherited: dict[str, Any] = {}
    own: dict[str, Any] = {}
    for key_node, value in node.value:
        place = f"{name}, line {key_node.start_mark.line + 1}"
        if not isinstance(key_node, yaml.ScalarNode):
            raise InputError(f"{place}: a key must be plain text. Check the brackets.")
        key = key_node.value.strip()
        if key == "<<" and isinstance(value, yaml.MappingNode):
            inherited |= _convert(value, (*path, key), lines, name)
        elif key in own:
            raise InputError(f"{place}: '{key}' is also on line {lines[*path, key]}. Keep one, or join them.")
        else:
            lines[*path, key] = key_node.start_mark.line + 1
            own[key] = _convert(value, (*path, key), lines, name)
    return inherited | own


def read_yaml(path: Path) -> Layer:
    try:
        with path.open("rb") as stream:
            raw = stream.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from error
    if len(raw) > _MOST_BYTES:
        raise InputError(f"{path}: is too large to be a settings file. Check the path.")
    return parse_yaml(decode(raw, str(path)), str(path))


def parse_yaml(text: str, name: str) -> Layer:
    try:
        root = yaml.compose(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        place = f"{name}, line {mark.line + 1}" if mark else name
        raise InputError(
            f"{place}: is not YAML ({problem or 'it holds control characters'}). "
            "Indent with spaces, close every bracket, and put quotes round text that holds a colon."
        ) from error
    lines: dict[Key, int] = {}
    values = _convert(root, (), lines, name) if root else None
    if not isinstance(values, dict | None):
        raise InputError(f"{name}: must hold lines of 'key: value'. Check the file.")
    return Layer(name, values or {}, lines)


def merged(base: Any, change: Any) -> Any:
    """Lay one set of settings over another: mappings join key by key, and anything else replaces."""
    if not (isinstance(base, dict) and isinstance(change, dict)):
        return change
    return base | {key: merged(base.get(key), value) for key, value in change.items()}


def holds(values: Any, key: Key) -> bool:
    """Return whether some settings have a key, even if it is null."""
    return not key or (isinstance(values, dict) and key[0] in values and holds(values[key[0]], key[1:]))


def place_of(keys: Sequence[Key], layers: Sequence[Layer]) -> str:
    """Name the file, line and key of a setting that may stand at any of `keys`. Later layers win."""

    def depth(values: Any, key: Key) -> int:
        held = 0
        for part in key:
            values = dict(enumerate(values)) if isinstance(values, list) else values
            if not isinstance(values, dict) or part not in values:
                break
            values, held = values[part], held + 1
        return held

    candidates = [(layer, key, depth(layer.values, key)) for layer in reversed(layers) for key in keys]
    layer, key, held = min(candidates, key=lambda found: len(found[1]) - found[2])
    line = layer.lines.get(key[:held]) if held else None
    return f"{layer.name}{f', line {line}' if line else ''}: {'.'.join(map(str, key))}".removesuffix(": ")


def _valid_keys(annotation: Any, location: Key) -> list[str]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):
        return [key for argument in arguments for key in _valid_keys(argument, location)]
    if origin is not None:
        return _valid_keys(arguments[-1], location[1:]) if location and arguments else []
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return []
    fields = {info.alias or name: info.annotation for name, info in annotation.model_fields.items()}
    return _valid_keys(fields.get(str(location[0])), location[1:]) if location else list(fields)


def _explain(schema: type[BaseModel], error: Any) -> str:
    if error["type"] == "extra_forbidden":
        return f"unknown key. {nearest(str(error['loc'][-1]), _valid_keys(schema, error['loc'][:-1]))}"
    if error["type"] == "missing":
        return "is missing. Add it."
    if error["type"] == "value_error":
        return f"{str(error['ctx']['error']).rstrip('.')}."
    if error["type"] in ("model_type", "dict_type"):
        return f"must hold keys and values, not {error['input']!r}."
    wanted = re.sub(r"^\w+ should", "should", error["msg"]).split(", unable to")[0]
    return f"{wanted}, not {error['input']!r}."


def validated(schema: type[Schema], values: Any, layers: Sequence[Layer], under: Sequence[Key] = ((),)) -> Schema:
    """Return checked settings, or raise all their problems together, each with its file and line."""
    try:
        return schema.model_validate(values)
    except ValidationError as failure:
        problems = []
        for error in failure.errors():
            location = tuple(part for part in error["loc"] if part != "[key]")
            problems.append(f"{place_of([(*key, *location) for key in under], layers)}: {_explain(schema, error)}")
        raise InputError(*problems) from None
