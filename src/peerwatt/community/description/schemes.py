"""Legal schemes for sharing. Each is a file in presets/, which docs/schemes.md explains."""

from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field

from peerwatt.errors import InputError, nearest
from peerwatt.schema import Count, Section
from peerwatt.yaml_file import Layer, merged, place_of, read_yaml, validated

PRESETS = {file.stem: file for file in sorted((Path(__file__).parent / "presets").glob("*.yaml"))}
_PRICE_KEYS = {"flat", "by_time", "file"}


class Scheme(Section):
    title: str
    date: str
    """When the rules were compiled."""
    sources: list[str]
    """None of them was checked at first hand."""
    step_minutes: Count
    keys: list[str]
    """The markets that the scheme allows. Its default, if it has one, is first."""
    not_confirmed: list[str]
    settings: dict[str, Any]
    """Keys of the community file, under the file's own."""
    needs: dict[str, str] = Field(default_factory=dict)
    """Keys that the community file must give, and what each means."""
    may_need: dict[str, str] = Field(default_factory=dict)
    """Keys that are left out of the bills, with a warning, unless the community file gives them."""
    shares_sum_to_one: bool = False
    most_rounds: Count | None = None
    most_members_in_rounds: Count | None = None

    def keys_for(self, members: int) -> list[str]:
        """Return the keys that a community of this size may use."""
        too_many = self.most_members_in_rounds is not None and members > self.most_members_in_rounds
        return [key for key in self.keys if not (too_many and key == "key_rounds")]


@cache
def scheme_of(name: str) -> Scheme:
    if name not in PRESETS:
        raise InputError(f"'{name}' is no scheme. {nearest(name, PRESETS)}")
    layer = read_yaml(PRESETS[name])
    return validated(Scheme, layer.values, [layer])


def _at(values: Any, dotted_key: str) -> Any:
    for part in dotted_key.split("."):
        values = values.get(part) if isinstance(values, dict) else None
    return values


def not_given(wanted: dict[str, str], values: dict[str, Any]) -> dict[str, str]:
    return {key: meaning for key, meaning in wanted.items() if _at(values, key) is None}


def _with_charges(owner: Any, structure: dict[str, Any]) -> Any:
    """Give each charge in the owner's tariff the part that the scheme leaves on a shared kWh, unless it has its own."""

    def completed(name: str, charge: Any) -> Any:
        if charge is None:
            return None
        if not isinstance(charge, dict) or _PRICE_KEYS & set(charge):
            charge = {"rate": charge}
        return charge if charge.get("shared_rate") is not None else structure.get(name, {}) | charge

    if not isinstance(charges := _at(owner, "tariff.charges"), dict):
        return owner
    return owner | {"tariff": owner["tariff"] | {"charges": {name: completed(name, charges[name]) for name in charges}}}


def with_preset(values: dict[str, Any], layer: Layer) -> dict[str, Any]:
    """Lay a community file over its scheme's preset, and ask for the rates that neither gives."""
    name, preset = values.get("scheme"), dict[str, Any]()
    if name is not None:
        try:
            preset = scheme_of(str(name)).settings
        except InputError as error:
            raise InputError(f"{place_of([('scheme',)], [layer])}: {error}") from None
    structure = _at(preset, "tariff.charges") or {}
    values = _with_charges(values, structure)
    if isinstance(members := values.get("members"), dict):
        common = _at(values, "tariff.charges")
        rest = {key: each for key, each in structure.items() if not (isinstance(common, dict) and common.get(key))}
        values = values | {"members": {key: _with_charges(member, rest) for key, member in members.items()}}
    if name is None:
        return values

    tariff = {key: value for key, value in preset.get("tariff", {}).items() if key != "charges"}
    given = {key: value for key, value in values.items() if value is not None or key not in preset}
    values = merged(preset | {"tariff": tariff}, given)
    if missing := not_given(scheme_of(str(name)).needs, values):
        raise InputError(
            *(
                f"{place_of([tuple(key.split('.'))], [layer])}: is missing. The scheme {name} needs {meaning}. Add it."
                for key, meaning in missing.items()
            )
        )
    return values
