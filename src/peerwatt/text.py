"""From bytes to text: the one place that decides a file's encoding."""

import codecs
import logging

from peerwatt.errors import InputError

FALLBACK = "cp1252"
FALLBACK_NOTE = "the text is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def encoding_of(head: bytes) -> str:
    """Return the encoding that the first bytes mark or imply."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for encoding, start in (("utf-16-le", 1), ("utf-16-be", 0)):
        if head[start:400:2].count(0) > len(head[:400]) / 4:
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return FALLBACK
    return "utf-8-sig"


def decode(raw: bytes, name: str) -> str:
    if (encoding := encoding_of(raw)) == FALLBACK:
        logging.getLogger(__name__).warning("%s: assumed: %s", name, FALLBACK_NOTE)
    try:
        return raw.decode(encoding)
    except UnicodeError as error:
        raise InputError(f"{name}: is not text in a known encoding. Save it as UTF-8.") from error
