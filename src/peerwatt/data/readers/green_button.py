"""Green Button XML (NAESB ESPI): an Atom feed whose entries point to one another by their links.

A UsagePoint is a meter. Each of its MeterReadings has a ReadingType, which gives the unit and the direction,
and IntervalBlocks of readings. Times are seconds since 1970 in UTC.
"""

import re
from dataclasses import dataclass, field, replace
from xml.sax import SAXException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

import defusedxml.sax
import numpy as np
from defusedxml import DefusedXmlException

from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import Source
from peerwatt.data.clock.series import Rows
from peerwatt.data.readers.channels import Channel, common_length_s, register_rows, summed_to
from peerwatt.errors import InputError

_RESOURCES = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock")
_WATT_HOURS = "72"
_ELECTRICITY_SERVICE = "0"
_ELECTRICITY_COMMODITIES = ("0", "1", "2")
_FORWARD, _NET, _REVERSE = "1", "4", "19"
_RUNNING_TOTALS = ("1", "2", "3", "9")
_MOST_DEPTH = 100


@dataclass
class _Entry:
    line: int
    resource: str = ""
    links: dict[str, list[str]] = field(default_factory=dict)
    fields: dict[str, str] = field(default_factory=dict)
    """The text of its elements, as `parent/name`."""
    readings: list[tuple[float, float, float, int]] = field(default_factory=list)
    """Start, length, value and line."""


class _Feed(ContentHandler):
    """Collects the entries as the file streams by, so that no tree of it is held."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.entries = [_Entry(1)]
        self.path = [""]
        self.text: list[str] = []
        self.locator = Locator()

    def setDocumentLocator(self, locator: Locator) -> None:
        self.locator = locator

    @property
    def line(self) -> int:
        return self.locator.getLineNumber() or 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        name, self.text = name.rpartition(":")[2], []
        if len(self.path) > _MOST_DEPTH:
            raise InputError(
                f"{self.file}, line {self.line}: is nested too deeply for Green Button. Download it again."
            )
        if name == "entry":
            self.entries.append(_Entry(self.line))
        elif name == "link" and self.path[-1] == "entry":
            self.entries[-1].links.setdefault(attrs.get("rel", ""), []).append(attrs.get("href", "").rstrip("/"))
        elif name in _RESOURCES and not self.entries[-1].resource:
            self.entries[-1].resource = name
        self.path.append(name)

    def characters(self, content: str) -> None:
        self.text.append(content)

    def endElement(self, name: str) -> None:
        name, entry = self.path.pop(), self.entries[-1]
        if text := "".join(self.text).strip():
            entry.fields[f"{self.path[-1]}/{name}"] = text
        self.text = []
        if name == "IntervalReading":
            entry.readings.append(self._reading(entry.fields))

    def _reading(self, fields: dict[str, str]) -> tuple[float, float, float, int]:
        start, length, value = (
            fields.pop(key, "") for key in ("timePeriod/start", "timePeriod/duration", "IntervalReading/value")
        )
        if not re.fullmatch(r"\d{1,10}(\.0*)? \d{0,9} (-?\d{1,18}(\.\d*)?)?", f"{start} {length} {value}"):
            raise InputError(
                f"{self.file}, line {self.line}: a reading needs a start and a duration in seconds, and a number; "
                f"it has '{start[:20]}', '{length[:20]}' and '{value[:20]}'. Download the file again."
            )
        return float(start), float(length or "nan"), float(value or "nan"), self.line


def is_xml(head: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!--|!DOCTYPE\s+(?!html)|(\w+:)?(feed|entry)\b)", head))


def _entries(source: Source) -> dict[str, list[_Entry]]:
    feed = _Feed(source.name)
    try:
        with source.open() as stream:
            defusedxml.sax.parse(stream, feed, forbid_dtd=True)
    except InputError:
        raise
    except DefusedXmlException as error:
        raise InputError(f"{source.name}: declares a DOCTYPE or entities, which are not read. Delete them.") from error
    except (SAXException, LookupError, ValueError) as error:  # The last two are for an unknown encoding.
        problem = error.getMessage() if isinstance(error, SAXException) else error
        raise InputError(f"{source.name}: is not well-formed XML ({problem}). Download it again.") from error
    return {name: [entry for entry in feed.entries if entry.resource == name] for name in _RESOURCES}


class _Index:
    """The entries of one resource, by the addresses that they have or point to."""

    def __init__(self, entries: list[_Entry], *relations: str) -> None:
        self.only = entries[0] if len(entries) == 1 else None
        self.by_address = {
            address: entry for rel in relations for entry in entries for address in entry.links.get(rel, [])
        }

    def owner_of(self, entry: _Entry) -> _Entry | None:
        """Return the entry that points to this one's collection, or whose address starts this one's."""
        for address in (*entry.links.get("up", []), *entry.links.get("self", [])):
            for above in range(3):
                if found := self.by_address.get(address.rsplit("/", above)[0]):
                    return found
        return self.only

    def named_by(self, entry: _Entry | None) -> _Entry | None:
        related = entry.links.get("related", []) if entry else []
        return next((self.by_address[address] for address in related if address in self.by_address), self.only)


def _channel(blocks: list[_Entry], about: _Entry, file: str, notes: list[Note]) -> Channel | None:
    """Return the readings in kWh, less any whose length does not divide an hour."""
    power, usual_s = (about.fields.get(f"ReadingType/{key}", "0") for key in ("powerOfTenMultiplier", "intervalLength"))
    if not re.fullmatch(r"-?\d\d? \d{1,9}", f"{power} {usual_s}"):
        raise InputError(f"{file}, line {about.line}: the multiplier or length is no whole number. Download it again.")
    start_s, length_s, values, lines = np.array([reading for block in blocks for reading in block.readings]).T
    length_s = np.nan_to_num(length_s, nan=int(usual_s)).astype(np.int64)
    fits = (length_s >= 60) & (length_s % 60 == 0) & (3600 % np.maximum(length_s, 1) == 0)
    if others := int((~fits).sum()):
        notes.append(Note(file, "repaired", f"left out readings that are no part of an hour ({others:,})", others))
    kwh = values * 10.0 ** int(power) / 1000
    channel = Channel(start_s[fits].astype(np.int64), length_s[fits], kwh[fits], lines[fits].astype(np.int64))
    return channel if fits.any() else None


def _is_electric_energy(meter: _Entry | None, about: _Entry) -> bool:
    service = meter.fields.get("ServiceCategory/kind", _ELECTRICITY_SERVICE) if meter else _ELECTRICITY_SERVICE
    return (
        service == _ELECTRICITY_SERVICE
        and about.fields.get("ReadingType/commodity", "0") in _ELECTRICITY_COMMODITIES
        and about.fields.get("ReadingType/uom") == _WATT_HOURS
    )


def _meters(source: Source, notes: list[Note]) -> dict[str, dict[str, list[Channel]]]:
    """Return the channels of electric energy, by the address of their meter and by direction."""
    entries = _entries(source)
    meters, series = (_Index(entries[name], "related", "self") for name in ("UsagePoint", "MeterReading"))
    types = _Index(entries["ReadingType"], "self")
    groups: dict[int, tuple[_Entry | None, list[_Entry]]] = {}
    for block in (block for block in entries["IntervalBlock"] if block.readings):
        owner = series.owner_of(block)
        groups.setdefault(id(owner), (owner, []))[1].append(block)

    found: dict[str, dict[str, list[Channel]]] = {}
    for owner, blocks in groups.values():
        place = f"{source.name}, line {blocks[0].line}"
        meter, about = meters.owner_of(owner or blocks[0]), types.named_by(owner)
        if not about or (entries["UsagePoint"] and not meter):
            raise InputError(f"{place}: no link gives these readings' unit or meter. Download one meter at a time.")
        direction = about.fields.get("ReadingType/flowDirection", "0")
        if direction == "0":
            notes.append(Note(place, "assumed", "readings with no direction are import, or export where negative"))
            direction = _NET
        if not _is_electric_energy(meter, about) or direction not in (_FORWARD, _NET, _REVERSE):
            notes.append(Note(place, "assumed", "not read: readings that are not electricity bought or sold, in Wh"))
        elif channel := _channel(blocks, about, source.name, notes):
            if about.fields.get("ReadingType/accumulationBehaviour") in _RUNNING_TOTALS and _only_rises(channel):
                notes.append(Note(place, "assumed", "not read: a meter's running totals"))
                continue
            address = meter.links.get("self", [f"line {meter.line}"])[0] if meter else ""
            found.setdefault(address, {}).setdefault(direction, []).append(channel)
    return found


def _only_rises(channel: Channel) -> bool:
    """Some utilities label the energy of each interval as a running total, so the values must agree."""
    return bool((np.diff(channel.kwh[np.argsort(channel.start_s)]) >= 0).all())


def _one_way(channels: dict[str, list[Channel]], kind: str) -> list[Channel]:
    """Return a meter's import or export: its own register, or else that side of a signed one."""
    if kind == "generation" and _REVERSE in channels:  # Utilities differ on the sign of this register.
        return [replace(channel, kwh=np.abs(channel.kwh)) for channel in channels[_REVERSE]]
    signed = channels.get(_FORWARD) or channels.get(_NET, [])
    if kind == "load":
        return [replace(channel, kwh=np.maximum(channel.kwh, 0)) for channel in signed]
    exporting = [found for found in (signed, channels.get(_NET, [])) if any((one.kwh < 0).any() for one in found)]
    return [replace(channel, kwh=np.maximum(-channel.kwh, 0)) for channel in next(iter(exporting), [])]


def read(source: Source, kind: str, options: Options, notes: list[Note]) -> list[Rows]:
    """Return each meter's import or export. One meter takes the file's name, and several their own ids."""
    if not (meters := _meters(source, notes)):
        raise InputError(
            f"{source.name}: holds no Green Button readings of electricity in Wh for each interval of up to an hour. "
            "Download the interval data, not daily totals, running totals or bills."
        )
    names = {address: address.rpartition("/")[2] for address in meters}
    if len(set(names.values())) < len(names):
        names = {address: address for address in meters}
    parts = []
    for address, channels in meters.items():
        if any((channel.kwh < 0).any() for way in (_FORWARD, _NET) for channel in channels.get(way, [])):
            notes.append(Note(source.name, "assumed", "negative readings are export, and positive ones import"))
        if chosen := _one_way(channels, kind):
            member, step_s = source.stem if len(meters) == 1 else names[address], common_length_s(chosen)
            parts += [register_rows(member, summed_to(channel, step_s), source.name) for channel in chosen]
    return parts
