"""What leaves the page: text for the clipboard, figures, and files to download."""

from __future__ import annotations

import base64
import io
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import exactif
from exactif.api.plotting import figure_names
from exactif.errors import InputError
from exactif.exact.values import changed
from exactif.report import html, latex, markdown, text
from exactif.report.render import blocks_of
from exactif.report.style import Style
from exactif.results.blocks import Block, Heading, Table
from exactif.results.ordering import Rankings, Valued
from exactif.results.solution import Answer, Result
from exactif.web.kept import Kept
from exactif.web.requests import Request

_FORMATS = {
    "answer.tex": ("latex", "LaTeX document"),
    "answer.html": ("html", "Web page"),
    "answer.md": ("markdown", "Markdown"),
    "answer.csv": ("csv", "Spreadsheet"),
    "answer.json": ("json", "JSON"),
}
_CERTIFICATE, _CRISP_MODEL, _ARCHIVE = "certificate.json", "crisp-model.iflp", "exactif.zip"
_SAFE_NAME = re.compile(r"\w[\w .-]*")


def for_clipboard(kept: Kept, request: Request) -> dict[str, Any]:
    """Text; and for a word processor HTML too, which it pastes as tables."""
    blocks, style = _part(kept.result, request.text("part")), request.export_style()
    headed = [Heading(style.caption), *blocks] if style.caption else blocks
    match request.choice("format", ("latex", "markdown", "word")):
        case "latex":
            return {"text": latex.render(blocks, style)}
        case "markdown":
            return {"text": markdown.render(headed, style)}
    return {"text": text.render(headed, style), "html": html.for_word_processor(headed, style)}


def _part(result: Result, part: str) -> Sequence[Block]:
    """The blocks of one part: `answer`, `all` with the working, or a table by its number."""
    if part in ("answer", "all"):
        return blocks_of(result if part == "all" else changed(result, steps=()))
    tables = (block for block in blocks_of(result) if isinstance(block, Table))
    if found := [table for number, table in enumerate(tables) if str(number) == part]:
        return found
    raise InputError("the answer has no such part")


def figures(result: Result) -> list[str]:
    if isinstance(result, Answer):
        return figure_names(result)
    return ["membership"] if _numbers(result) else []


def _numbers(result: Result) -> Mapping[str, object]:
    """The numbers that a ranking has put in order, by label; none for another result."""
    ranking = result.rankings[0] if isinstance(result, Rankings) else result
    return ranking.by_label() if isinstance(ranking, Valued) else {}


def figure(kept: Kept, request: Request) -> dict[str, Any]:
    name = request.choice("figure", figures(kept.result))
    suffix = request.choice("format", ("svg", "pdf", "png"))
    draw = partial(exactif.plot, _numbers(kept.result) or kept.result, figure=name)
    return _file(f"{name}.{suffix}", _written(f"figure.{suffix}", draw))


def downloads(kept: Kept) -> list[tuple[str, str]]:
    """The name of each file, with its label."""
    files = [(name, label) for name, label, _ in _files(kept, Style())]
    return [(_ARCHIVE, "Everything"), *files]


def download(kept: Kept, request: Request) -> dict[str, Any]:
    style = request.export_style()
    makers = {name: make for name, _, make in _files(kept, style)}
    if (name := request.choice("name", [_ARCHIVE, *makers])) != _ARCHIVE:
        return _file(name, makers[name]())
    files = {name: data for name, data in kept.form.files.items() if _SAFE_NAME.fullmatch(name)}
    files = {"command.txt": f"{kept.form.command(style)}\n".encode()} | {
        name: files.get(name) or makers[name]() for name in (*files, *makers)
    }
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return _file(_ARCHIVE, content.getvalue())


def _files(kept: Kept, style: Style) -> Iterator[tuple[str, str, Callable[[], bytes]]]:
    """Each file's name and label, and the function that makes it."""
    result = kept.result

    def rendered(format: str) -> bytes:
        whole = exactif.render(
            result,
            format,
            digits=style.digits,
            decimals=style.decimals,
            notation=style.notation,
            caption=None if format == "json" else style.caption,
            label=style.label if format == "latex" else None,
            standalone=format in ("latex", "html"),
        )
        # Without its mark, Excel reads UTF-8 in the computer's own code page.
        return f"{whole}\n".encode("utf-8-sig" if format == "csv" else "utf-8")

    for name, (format, label) in _FORMATS.items():
        yield name, label, partial(rendered, format)
    if isinstance(result, Answer) and result.certificate:
        save = partial(exactif.save_certificate, result)
        yield _CERTIFICATE, "Certificate", partial(_written, _CERTIFICATE, save)
    if isinstance(result, Answer) and (crisp := result.crisp_model):
        yield _CRISP_MODEL, "Crisp model", lambda: f"{crisp.to_text()}\n".encode()
    if source := kept.form.source:
        yield source.name, "Your input", lambda: source.content


def _written(name: str, write: Callable[[Path], object]) -> bytes:
    """What a call of the public API writes to a file. The name is never one from a request."""
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, name))
        return path.read_bytes()


def _file(name: str, content: bytes) -> dict[str, Any]:
    return {"name": name, "content": base64.b64encode(content).decode()}
