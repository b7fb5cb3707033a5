"""From bytes to text: the one place that decides a file's encoding, and which spellings are the same text."""

import codecs
import logging
import re
import unicodedata

from peerwatt.errors import InputError

FALLBACK = "cp1252"
FALLBACK_NOTE = "the text is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\u00ad]")
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_PLAIN_LETTERS = str.maketrans({"ø": "o", "Ø": "O", "æ": "ae", "Æ": "Ae", "ł": "l", "Ł": "L", "ß": "ss"})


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


def trimmed(cell: str) -> str:
    """Return a cell as it looks: with plain spaces, nothing invisible, and no ="..." to keep a spreadsheet off it."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", cell)))
    cell = cell.strip().strip("\x1a").strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2 else cell


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.translate(_PLAIN_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
