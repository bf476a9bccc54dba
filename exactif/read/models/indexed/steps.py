"""The steps that a model with indices, tables or definitions takes beyond those of a plain one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from exactif.files import Lookup
from exactif.read.models.declarations import Declarations, declarations
from exactif.read.models.indexed.data_blocks import DataBlock
from exactif.read.models.indexed.data_tables import TableReader, table_name
from exactif.read.models.indexed.lets import definitions, function_names
from exactif.read.models.indexed.lowered_letters import respell_lowered_letters
from exactif.read.models.indexed.matrix_form import with_matrix_form
from exactif.read.models.indexed.ranged_lines import with_ranges
from exactif.read.models.indexed.table_marks import with_table_marks
from exactif.read.models.indexed.writing_out import written_out
from exactif.read.models.lines import Keyword, Statement
from exactif.read.models.terms import TermEvaluator
from exactif.read.text.indexed import IndexedParser
from exactif.read.text.tokens import Source


def indexed_declarations(
    lines: list[Statement], blocks: Sequence[DataBlock], source: Source
) -> Declarations:
    """The lines parsed, with their ranges and the definitions."""
    tables = set(map(table_name, blocks))
    respell_lowered_letters(lines, source.text, bool(tables))
    for line in lines if tables else ():
        line.tokens = with_table_marks(line.tokens, tables, source)
    lets = [line for line in lines if line.keyword is Keyword.LET]
    functions = function_names(lets)
    ranged = with_ranges(lines, tables, functions, source)
    parser = partial(IndexedParser, functions=functions)
    found = declarations(lines if ranged is None else ranged, source, parser, tables)
    found.functions, found.has_indices = functions, ranged is not None
    found.lets = definitions(lets, {*tables, *(each.name for each in found.symbols)}, source)
    return found


def plain_declarations(
    lines: Declarations,
    blocks: Sequence[DataBlock],
    source: Source,
    lenient: bool,
    lookup: Lookup,
    encoding: str | None,
) -> Declarations:
    """The same model without an index, a table or a definition."""
    declared = [*lines.lets, *(each.name for each in lines.symbols)]
    reader = TableReader(source, declared, lines.functions, lookup, encoding, lenient)
    tables = reader.tables(blocks)
    constants = TermEvaluator(source, lines, {}, lenient)
    return written_out(with_matrix_form(lines, tables, source), tables, constants.value, source)
