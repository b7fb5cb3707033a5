"""Finding every price that comes from a file, wherever in the community file it stands."""

from collections.abc import Iterator

from pydantic import BaseModel

from peerwatt.community.description.keys import CommunityFile
from peerwatt.community.description.tariff_keys import Price
from peerwatt.yaml_file import Key


def _within(value: object, key: Key) -> Iterator[tuple[Key, Price]]:
    if isinstance(value, Price):
        if value.file:
            yield key, value
    elif isinstance(value, BaseModel):
        for name, field in type(value).model_fields.items():
            yield from _within(getattr(value, name), (*key, field.alias or name))
    elif isinstance(value, dict):
        for name, inner in value.items():
            yield from _within(inner, (*key, name))


def price_files(settings: CommunityFile) -> dict[Key, Price]:
    sections: dict[Key, object] = {("tariff",): settings.tariff, ("sharing",): settings.sharing}
    sections |= {("members", name, "tariff"): member.tariff for name, member in settings.members.items()}
    return {key: price for start, section in sections.items() for key, price in _within(section, start)}


def other_price_files(settings: CommunityFile) -> dict[str, Price]:
    """Return all but the common import and export prices, by dotted key. Those alike on one side are listed once."""
    first: dict[tuple[str, bool], tuple[str, Price]] = {}
    for key, price in price_files(settings).items():
        if key not in (("tariff", "import"), ("tariff", "export")):
            first.setdefault((price.model_dump_json(), key[-1] == "export"), (".".join(map(str, key)), price))
    return dict(first.values())
