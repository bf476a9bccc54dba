"""Reading files within the size limit, and replacing them atomically."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Mapping

from exactif import limits
from exactif.errors import InputError, Place

FilePath = str | os.PathLike[str]
Lookup = Callable[[str], tuple[bytes, str]]
"""Takes a file name written in a model; returns the content, and the name to use in messages."""

_GZIP_MARK = b"\x1f\x8b"


class InMemory(os.PathLike[str]):
    """Content that every reader takes as the file of this name. No disk is touched."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name, self.content = name, content

    def __fspath__(self) -> str:
        return self.name

    __str__ = __fspath__


def read_bytes(path: FilePath) -> bytes:
    """The file's content, decompressed if it is gzipped. The path `-` is standard input."""
    place = Place(os.fspath(path))
    try:
        with _opened(path) as file:
            content = _read_within_limit(file.read, place)
    except FileNotFoundError:
        raise InputError("no such file", place) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", place) from None
    return _decompress(content, place) if content.startswith(_GZIP_MARK) else content


def _opened(path: FilePath) -> io.BufferedIOBase:
    if isinstance(path, InMemory):
        return io.BytesIO(path.content)
    return open(0, "rb", closefd=False) if path == "-" else open(path, "rb")


def beside(model: str) -> Lookup:
    """A `Lookup` in the folder of the `model` file; for a model given as text, the working one."""

    def lookup(name: str) -> tuple[bytes, str]:
        path = os.path.join(os.path.dirname(model), name)
        if "\0" in path or (os.path.exists(path) and not os.path.isfile(path)):
            raise InputError("this is not a file")  # a pipe or a device may never end
        return read_bytes("./-" if path == "-" else path), path

    return lookup


def among(files: Mapping[str, bytes | str]) -> Lookup:
    """A `Lookup` in a mapping from names to contents. It never reads the disk."""

    def lookup(name: str) -> tuple[bytes, str]:
        if name not in files:
            raise InputError(f"no such file; those given are: {', '.join(files) or 'none'}")
        content = files[name]
        return content.encode() if isinstance(content, str) else content, name

    return lookup


def _decompress(content: bytes, place: Place) -> bytes:
    import gzip
    import zlib

    try:
        return _read_within_limit(gzip.GzipFile(fileobj=io.BytesIO(content)).read, place)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the compressed file is damaged: {error}", place) from None


def _read_within_limit(read: Callable[[int], bytes], place: Place) -> bytes:
    chunks, size = [], 0
    while chunk := read(2**20):
        chunks.append(chunk)
        size += len(chunk)
        if size > limits.FILE_BYTES:
            raise InputError(
                f"the content is over the limit of {limits.FILE_BYTES >> 20} MB", place
            )
    return b"".join(chunks)


def check_writable(path: FilePath) -> None:
    """Raise now, before the work, if the file plainly cannot be written."""
    if obstacle := _obstacle(os.path.realpath(path) if _is_replaced(path) else path):
        raise InputError(f"cannot write the file: {obstacle}", Place(os.fspath(path)))


def _is_replaced(path: FilePath) -> bool:
    """Whether writing replaces the file. A pipe or a device is written to in place instead."""
    return os.path.isfile(path) or not os.path.exists(path)


def _obstacle(path: FilePath) -> str:
    """Why the file cannot be written, or "" if no reason is seen."""
    if os.path.isdir(path):
        return "it is a folder"
    if not _is_replaced(path):
        return ""
    # Replacing a file needs no permission on it, and an administrator has every permission.
    if os.path.exists(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        return "it is read-only"
    if not os.path.isdir(folder := os.path.dirname(path)):
        return "its folder does not exist"
    return "" if os.access(folder, os.W_OK) else "its folder is read-only"


def is_same_file(first: FilePath, second: FilePath) -> bool:
    """Whether writing one would replace the other: through a link, or by letter case alone."""
    if not (_is_replaced(first) and _is_replaced(second)):
        return False
    if os.path.exists(first) and os.path.exists(second):
        return os.path.samefile(first, second)
    one, other = os.path.realpath(first), os.path.realpath(second)
    return one == other or (one.casefold() == other.casefold() and _ignores_case(one))


def _ignores_case(path: str) -> bool:
    """Whether the nearest folder with letters in its name is also found with their case swapped."""
    from pathlib import Path

    for folder in Path(path).parents:
        if (swapped := folder.name.swapcase()) != folder.name and folder.exists():
            return (twin := folder.with_name(swapped)).exists() and twin.samefile(folder)
    return os.path.normcase("A") == "a"


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old content whole."""
    data = content.encode() if isinstance(content, str) else content
    check_writable(path)
    try:
        if _is_replaced(path):
            _replace(os.path.realpath(path), data)
        else:
            with open(path, "wb") as file:
                file.write(data)
    except OSError as error:
        raise InputError(
            f"cannot write the file: {error.strerror}", Place(os.fspath(path))
        ) from None


def _replace(path: str, data: bytes) -> None:
    from pathlib import Path  # which would add a twentieth to every command's start-up

    target = Path(path)
    draft = target.with_name(f".exactif-{os.urandom(6).hex()}")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
