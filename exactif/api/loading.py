"""Files into models and results, and models into files."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import exactif
from exactif.errors import InputError, Place, warn
from exactif.files import FilePath, among, write_atomically
from exactif.lazy import sympy
from exactif.model.crisp import to_program
from exactif.model.model import Model
from exactif.read.expressions.notation import takes_number
from exactif.read.formats import file_type, read_model
from exactif.read.text.decode import read_text
from exactif.seam import Displayable
from exactif.workers.calls import public_call

ModelSource: TypeAlias = Model | FilePath
"""A model, the path of its file, or the text of an `.iflp` file of two lines or more."""

_TABLES = (".csv", ".tsv", ".xlsx")


@public_call
@takes_number
def load_model(
    source: ModelSource,
    *,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    files: Mapping[str, bytes | str] | None = None,
) -> Model:
    """Read an `.iflp`, MPS, `.lp` (CPLEX or lp_solve) or JSON file, or a transport table.

    `source` is its path, the name of a shipped example, or the text of an `.iflp` file. `lenient`
    accepts, with a warning, a number that breaks a rule of shape. `encoding` names the code page of
    text that is not Unicode. `sheet` names the sheet of a workbook. Any file may be gzipped.
    `number` is the paper's own notation: one text `PATTERN = VALUE`, or a list of them. With
    `files`, which maps names to contents, a line `data ... from` sees those alone; otherwise it
    looks beside the model.
    """
    _check_sheet(source, sheet)
    lookup = None if files is None else among(files)
    if isinstance(source := _opened(source, Model, "a model"), Model):
        return source
    if isinstance(source, str) and "\n" in source:
        from exactif.read.models.iflp import parse_model

        return parse_model(source, lenient=lenient, encoding=encoding, lookup=lookup)
    if file_type(source) in _TABLES:
        from exactif.model.transport import TableModel

        return TableModel(load_table(source, lenient=lenient, encoding=encoding, sheet=sheet))
    return read_model(source, lenient=lenient, encoding=encoding, lookup=lookup)


@public_call
@takes_number
def load_table(
    source: exactif.TransportTable | FilePath,
    *,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    assignment: bool = False,
) -> exactif.TransportTable:
    """Read a transport table from a CSV, TSV, `.xlsx` or JSON file.

    `source` is its path, or the text of a CSV file. With `assignment` it holds costs alone, and
    every supply and demand is 1. `lenient` accepts, with a warning, a number that breaks a rule of
    shape. `number` is the paper's own notation, as in `load_model`. `encoding` names the code page
    of text that is not Unicode, and `sheet` the sheet of a workbook.

    >>> from exactif import example
    >>> load_table(example("aggarwal-2014")).supplies
    (25, 30, 40)
    """
    from exactif.model.transport import TransportTable, assignment_table
    from exactif.read.tables.transport import parse_table, read_table

    _check_sheet(source, sheet)
    if assignment and not isinstance(source, (str, os.PathLike)):
        return assignment_table(source)
    if isinstance(source := _opened(source, TransportTable, "a transport table"), TransportTable):
        return source
    if isinstance(source, str) and "\n" in source:
        return parse_table(source, lenient=lenient, assignment=assignment)
    return read_table(
        source, lenient=lenient, encoding=encoding, sheet=sheet, assignment=assignment
    )


def _check_sheet(source: object, sheet: str | None) -> None:
    is_path = isinstance(source, (str, os.PathLike))
    if sheet is not None and not (is_path and file_type(str(source)) in _TABLES):
        raise InputError("only an .xlsx workbook has sheets to choose from")


def _opened(source: Any, kind: type, what: str) -> Any:
    """What a JSON file holds, which must be of that kind; otherwise a text or a path to read."""
    if isinstance(source, kind):
        return source
    if not isinstance(source, (str, os.PathLike)):
        raise InputError(f"a {type(source).__name__} is not {what} or the path of one")
    if "\n" in os.fspath(source):
        return source
    if isinstance(source, str) and not os.path.isfile(source):
        from exactif.read.examples import file_or_example

        source = file_or_example(source)
    if file_type(source) != ".json":
        return source
    if not isinstance(stored := load_result(source), kind):
        raise InputError(f"this document is not {what}", Place(os.fspath(source)))
    return stored


@public_call
def save_model(model: Model, path: FilePath) -> None:
    """Write `model` exactly to `path`, as MPS, CPLEX `.lp`, JSON or `.iflp` by the file's name."""
    if file_type(path) in (".mps", ".lp"):
        from exactif.report.solver_files import cplex_text, mps_text

        if len(model.objectives) > 1 or model.goal or any(x.tolerances for x in model.constraints):
            raise InputError("this format has no goal, tolerances or second objective; use .iflp")
        program, is_mps = to_program(model), file_type(path) == ".mps"
        text = (mps_text if is_mps else cplex_text)(program)
        if is_mps and program.maximize:
            warn(
                "GLPK refuses an MPS file that maximises, and CBC minimises it; both read .lp",
                Place(os.fspath(path)),
            )
    else:
        text = (model.to_json() if file_type(path) == ".json" else model.to_text()) + "\n"
    if os.fspath(path).lower().endswith(".gz"):
        import gzip

        write_atomically(path, gzip.compress(text.encode()))
    else:
        write_atomically(path, text)


@public_call
def load_result(source: FilePath) -> Displayable | sympy.Expr:
    """The result, model or number in a JSON document, whose path or text is `source`.

    It has the class of what was written. A crisp number comes back as a SymPy expression.
    """
    from exactif.report.json.load import load_document, parse_json

    if isinstance(source, str) and source.lstrip().startswith("{"):
        return load_document(parse_json(source, ""), "")
    name = os.fspath(source)
    return load_document(parse_json(read_text(source), name), name)
