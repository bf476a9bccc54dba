"""Bytes into text, however an editor or a spreadsheet saved them."""

from __future__ import annotations

import codecs
import io
import os

from exactif.errors import InputError, Place, warn
from exactif.files import FilePath, read_bytes

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    return decode(read_bytes(path), os.fspath(path), encoding)


def decode(content: bytes, source: str, encoding: str | None = None) -> str:
    """The text, with `\\n` line ends. Without `encoding`: Unicode, or else Windows-1252."""
    chosen = encoding or _unicode_encoding(content)
    try:
        text = content.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding named {encoding}") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if chosen:
            raise InputError(f"the text is not valid {chosen}", Place(source, line)) from None
        text = _from_code_page(content, Place(source, line))
    if "\0" in text:
        raise InputError("this is a binary file, not text", Place(source))
    text = unix_lines(text)
    if not text or text.isspace():
        raise InputError("the file is empty", Place(source, 1, 1))
    return text


def unix_lines(text: str) -> str:
    if "\r" in text:
        translator = io.IncrementalNewlineDecoder(None, translate=True)
        text = translator.decode(text.replace("\r\r\n", "\n"), final=True)
    text = text.replace("\u2028", "\n").replace("\u2029", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:1000]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        # Without a mark, UTF-16 shows as a zero beside each ASCII letter.
        if head[start::2].count(0) > len(head) // 4 and 0 not in head[1 - start :: 2]:
            return encoding
    return None


def _from_code_page(content: bytes, place: Place) -> str:
    # The Windows code pages agree on digits, dashes and spaces, so only names can come out wrong.
    if b"\0" not in content:
        warn("read as Windows-1252, not UTF-8; if names look wrong, give --encoding", place)
    # Bytes that Windows-1252 leaves unused are letters in its sister pages, so they stay distinct.
    letters = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]
    return content.decode("latin-1").translate(letters)
