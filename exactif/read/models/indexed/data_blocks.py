"""Finds a model's `data` blocks, and parts those that are written in place into cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from exactif.lazy import regex
from exactif.read.models.indexed.table_marks import labelled_name
from exactif.read.text.tokens import Kind, Source, Token, tokenize

_HEAD = regex(
    r"""^[ \t]*(?P<word>data)[ \t]+(?P<name>[^\n=:\#"“|&]{1,80}?)[ \t]*
    (?:(?P<file>\bfrom\b[^\n]*)|[=:]|(?=\#|\\begin|\\left|$))""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_FILE = regex(
    r"""from\s*(?:"([^"\n]+)"|“([^”\n]+)”|([^\s"“\#]+\.\w+))
    (?:[\s,]*sheet\s*(?:"([^"\n]+)"|“([^”\n]+)”|([^\s"“\#]+)))?\s*(?:\#.*)?""",
    re.IGNORECASE | re.VERBOSE,
)
_END = regex(r"^[ \t]*end[ \t]*(?:#.*)?$", re.IGNORECASE | re.MULTILINE)
_NEXT_PART = regex(
    r"^[ \t]*\\?(?:(?:max|min)(?:imi[sz]e)?|data|let|parameter|subject)\b[^|&\t\n]*(?:$|[-+=])",
    re.IGNORECASE | re.MULTILINE,
)
_DECORATION = r"(?:[\s$]|\\[][]|\\(?:left|right)\s*[][().]|\#.*\n)*"
_MATRIX = regex(
    rf"""{_DECORATION}\\begin\{{(?P<kind>[pbBvV]?(?:small)?matrix|array|tabular)\}}
    (?:(?<=array\}})\{{[^{{}}]*\}}|(?<=tabular\}})\{{[^{{}}]*\}})?
    (?P<body>[\s\S]*?)\\end\{{(?P=kind)\}}(?:[ \t$.,]|\s*\\]|\s*\\right\s*[]).])*
    (?:\s*\n[ \t]*end[ \t]*$)?""",
    re.VERBOSE | re.MULTILINE,
)
_NO_CONTENT = regex(
    r"#.*|(?<![0-9])(?!(?<=[0-9] )% *[|&\t])%.*|\\(?:hline|(?:top|mid|bottom)rule)\b"
)
_RULE = regex(r"[\s|:+]*---[-\s|:+]*")
_SAID_OF_A_VARIABLE = ("free", "unrestricted", "integer", "binary", "urs", "nonnegative")
_CONTINUED = regex(r"[-+*/=,][ \t]*\n\s*\Z")


class Cell(NamedTuple):
    text: str
    at: int
    """The offset in the model's text or, for a file, the column."""


class DataBlock(NamedTuple):
    start: int
    head: str
    """The name, with any subscripts: `c`, `c_ij` or `c_ij2`."""
    rows: list[list[Cell]]
    file: str = ""
    sheet: str | None = None


def cut_data_blocks(source: Source) -> list[DataBlock]:
    """The blocks, which are left blank in the source's text."""
    text, blocks, kept, end = source.text, list[DataBlock](), list[str](), 0
    for head in _HEAD.finditer(text) if re.search("data", text, re.IGNORECASE) else ():
        is_continued = _CONTINUED.search(text, max(end, head.start() - 200), head.start())
        if head.start() >= end and not is_continued and (found := _block(head, source)):
            kept.append(text[end : head.start()])
            block, end = found
            kept.append(_blank(text[head.start() : end]))
            blocks.append(block)
    source.text = "".join([*kept, text[end:]])
    return blocks


def _block(head: re.Match[str], source: Source) -> tuple[DataBlock, int] | None:
    """A block and its end. None where `data` is a name, as in `data x = 3`, or starts a title."""
    text, start, after = source.text, head.start("word"), head.end()
    tokens = list(tokenize(Source(head["name"])))
    if [token.word for token in tokens[1:2]] == ["^"] and _is_only_a_keyword(text):
        stem, label, subscripts, taken = labelled_name(tokens, 0) or ("", "", "", 0)
        if taken < len(tokens) or label == "T":
            rule = "a table's superscript is a label, as in c^L; for c_ij^2 write c_ij2"
            raise source.error(head.start("name"), rule)
        tokens = [Token(Kind.NAME, f"{stem}^{label}_{subscripts}".rstrip("_"), 0, 0)]
    if [token.kind for token in tokens] != [Kind.NAME] or tokens[0].word in _SAID_OF_A_VARIABLE:
        return None
    block = DataBlock(start, tokens[0].text, [])
    if head["file"]:
        if not (file := _FILE.fullmatch(head["file"])):
            rule = 'write data NAME from "FILE", and for a workbook add sheet "TITLE" if need be'
            raise source.error(head.start("file"), rule)
        path, *sheet = filter(None, file.groups())
        return block._replace(file=path, sheet=next(iter(sheet), None)), after
    if matrix := _MATRIX.match(text, after):
        if text.startswith(("^", "'", "′", "ᵀ"), matrix.end()):
            rule = "a table takes no transpose or power; give it as it is meant"
            raise source.error(matrix.end(), rule)
        return block._replace(rows=_rows(text, *matrix.span("body"), is_matrix=True)), matrix.end()
    line_end = text.find("\n", after) % (len(text) + 1)
    if rest := text[after:line_end].partition("#")[0].strip():
        has_cells = re.search(r"[|&\t]", rest)
        if re.search("[<>]?=|[≤≥]", rest) or not (has_cells or _is_only_a_keyword(text)):
            return None
        if not has_cells and "," in rest:
            rule = "this may be one fuzzy number or several values; part values by |, or use let"
            raise source.error(after + 1, rule)
        return block._replace(rows=_rows(text, after, line_end)), line_end
    end, following = _END.search(text, after), _NEXT_PART.search(text, line_end)
    if end and (not following or end.start() < following.start()):
        return block._replace(rows=_rows(text, after, end.start())), end.end()
    if re.search("[0-9]", text[line_end : following.start() if following else len(text)]):
        raise source.error(start, f"the table {block.head} needs a line 'end' after its last row")
    return None


def _is_only_a_keyword(text: str) -> bool:
    """Whether the word `data` stands nowhere but at the starts of lines, so names no variable."""
    lines = (line.partition("#")[0].partition('"')[0].split(None, 1) for line in text.split("\n"))
    return not any(
        re.search(r"\bdata\b", rest) for _, *tail in filter(None, lines) for rest in tail
    )


def _rows(text: str, start: int, end: int, *, is_matrix: bool = False) -> list[list[Cell]]:
    """The cells of a block, row by row.

    A row ends at `\\\\` and, unless it is in a LaTeX matrix, with its line.
    """
    body = _NO_CONTENT.sub(lambda match: _blank(match[0]), text[start:end])
    body = (body.replace("\n", " ") if is_matrix else body).replace("\\\\", " \n")
    lines = (x for x in re.finditer(".+", body) if x[0].strip() and not _RULE.fullmatch(x[0]))
    rows = [list(_cells(line[0], start + line.start())) for line in lines]
    is_ruled = bool(rows) and all(len(row) > 2 and not row[0].text + row[-1].text for row in rows)
    return [row[1:-1] for row in rows] if is_ruled else rows


def _cells(line: str, at: int) -> Iterator[Cell]:
    """The cells of one line.

    Tabs part cells only where no bar does, and then a run of them counts as one.
    """
    has_bars = "|" in line or "&" in line
    for piece in line.replace("&", "|").split("|") if has_bars else line.split("\t"):
        if (text := piece.strip()) or has_bars:
            yield Cell(text, at + len(piece) - len(piece.lstrip()))
        at += len(piece) + 1


def _blank(text: str) -> str:
    return "\n".join([" " * len(line) for line in text.split("\n")])
