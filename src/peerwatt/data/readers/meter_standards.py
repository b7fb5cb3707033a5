"""Meter files that follow a standard of their own, and are no table."""

from dataclasses import replace

from peerwatt.data.cells.canonical import Note
from peerwatt.data.cells.containers import in_utf8
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import Source
from peerwatt.data.clock.series import Rows
from peerwatt.data.readers import green_button, nem12
from peerwatt.errors import NoSuchDirectionError
from peerwatt.text import encoding_of

_HEAD_BYTES = 4096


def read(kind: str, source: Source, options: Options, notes: list[Note]) -> list[Rows] | None:
    """Return the import or export registers of a NEM12 or Green Button file, or None for any other file.

    These files state their own times and units, so options meant for the tables beside them do not apply.
    """
    with source.open() as stream:
        raw = stream.read(_HEAD_BYTES)
    head = raw.decode(options.encoding or encoding_of(raw), "replace").lstrip("\ufeff").replace("\r", "\n")
    own_notes: list[Note] = []
    if green_button.is_xml(head):
        parts = green_button.read(source, kind, options, own_notes)
    elif nem12.is_nem12(head):
        parts = nem12.read(in_utf8(source, options.encoding), kind, options, own_notes)
    else:
        return None
    if not parts:
        way = "import" if kind == "load" else "export"
        raise NoSuchDirectionError(f"{source.name}: has no readings of {way}, so it gives no {kind}. Leave it out.")
    if unused := sorted(options.model_dump(exclude={"timezone", "column", "encoding"}, exclude_none=True)):
        own_notes.append(Note(source.name, "assumed", f"states its own times and units; not used: {', '.join(unused)}"))
    notes += dict.fromkeys(own_notes)
    return [replace(part, exported=kind == "generation", may_generate=True) for part in parts]
