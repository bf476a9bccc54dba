"""The `.iflp` model format."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from exactif.errors import InputError, Place, reading_at, warn, without_warnings
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.files import Lookup, beside
from exactif.model.model import Model
from exactif.model.parts import NON_NEGATIVE, Constraint, Domain, Goal, Objective, tolerances
from exactif.read.expressions.notation import in_force
from exactif.read.models import ambiguities
from exactif.read.models.declarations import (
    ConstraintLine,
    Declarations,
    GoalLine,
    ObjectiveLine,
    declarations,
    with_vectors,
)
from exactif.read.models.families import index_letters
from exactif.read.models.glued_names import both_spellings
from exactif.read.models.labels_and_remarks import with_plain_remarks
from exactif.read.models.lines import (
    LOWERED_LETTERS,
    NO_OBJECTIVE,
    Keyword,
    Statement,
    may_have_indices,
    name_counts,
    statements,
    words_in,
)
from exactif.read.models.quotients import with_quotients
from exactif.read.models.roles import Roles
from exactif.read.models.signs import Signs
from exactif.read.models.terms import TermEvaluator
from exactif.read.text.decode import unix_lines
from exactif.read.text.patterns import ACTIVE
from exactif.read.text.syntax import Node, names
from exactif.read.text.tokens import Source

if TYPE_CHECKING:
    from exactif.read.models.indexed.data_blocks import DataBlock


def parse_model(
    text: str,
    source: str = "",
    *,
    lenient: bool = False,
    encoding: str | None = None,
    lookup: Lookup | None = None,
) -> Model:
    """The model that an `.iflp` text states.

    `lookup` finds the files that it names, by default beside it, and `encoding` is theirs.
    """
    plain, patterns = Source(unix_lines(text), source), []
    if "\\" in text:
        from exactif.read.text.macros import expanded

        plain = expanded(plain)
    try:
        if "number" in plain.text.lower():
            from exactif.read.expressions.number_lines import cut_out

            patterns = cut_out(plain)
        with _without_collections(), in_force(patterns) as notation:
            model = _model(plain, lenient, lookup or beside(source), encoding)
        return changed(model, notation=notation) if notation else model
    except RecursionError:  # each definition is within the limit, but not all of them together
        raise InputError("definitions and brackets are nested too deeply", Place(source)) from None


@contextmanager
def _without_collections() -> Iterator[None]:
    """Reading makes many objects and few cycles, and looking for those takes a third of it.

    A thread that finds the collector off leaves it alone, so no order of threads can keep it off.
    """
    was_on = gc.isenabled()
    try:
        if was_on:
            gc.disable()
        yield
    finally:
        if was_on:
            gc.enable()


def _model(source: Source, lenient: bool, lookup: Lookup, encoding: str | None) -> Model:
    """Read the source through every step.

    Each step for a notation that most models lack is imported only if the text may have it.
    """
    blocks = []
    if "data" in source.text.lower():
        from exactif.read.models.indexed.data_blocks import cut_data_blocks

        blocks = cut_data_blocks(source)
    source.text = with_plain_remarks(source.text)
    written = _declarations(source, blocks)
    if not (written.objectives or written.constraints):
        raise source.error(0, NO_OBJECTIVE)
    if blocks or written.lets or written.has_indices:
        from exactif.read.models.indexed.steps import plain_declarations

        lines = plain_declarations(written, blocks, source, lenient, lookup, encoding)
    else:
        lines = with_vectors(written)
    lines.objectives = with_quotients(
        lines.objectives, lambda above: {*_variables(lines, above, source), *lines.covered}
    )
    domains = _domains(lines, source)
    ambiguities.refuse_ambiguous_exponents([*domains, *lines.lets], source)
    ambiguities.refuse_ambiguous_lines(written.constraints, domains, source)
    return _ModelReader(source, lines, domains, lenient).model()


def _declarations(source: Source, blocks: Sequence[DataBlock]) -> Declarations:
    """The parsed lines. Their tokens, which take much memory, are dropped on return."""
    lines = statements(source)
    if not blocks and _is_plain(lines, source.text):
        return declarations(lines, source)
    from exactif.read.models.indexed.steps import indexed_declarations

    return indexed_declarations(lines, blocks, source)


def _is_plain(lines: Sequence[Statement], text: str) -> bool:
    """Whether the statements have no definition, integral or index, nor a pattern that adds one."""
    words = words_in(lines)
    if "∫" in words or "∫_" in words or any(line.keyword is Keyword.LET for line in lines):
        return False
    if any(letter in text for letter in LOWERED_LETTERS):
        return False
    return not (ACTIVE.get() or may_have_indices(words, name_counts(lines)))


class _ModelReader:
    """Evaluates declarations that are written out. `domains` leave out what the bounds say."""

    def __init__(
        self, source: Source, lines: Declarations, domains: Mapping[str, Domain], lenient: bool
    ) -> None:
        self._source, self._lines, self._domains, self._lenient = source, lines, domains, lenient
        self._unsigned = [each.name for each in lines.names if each.keyword is Keyword.UNSIGNED]
        self._use_signs(
            {x: int(y is NON_NEGATIVE or y.is_non_negative) for x, y in domains.items()}
        )

    def _use_signs(self, signs: Mapping[str, int]) -> None:
        self._signs = signs
        evaluator = TermEvaluator(self._source, self._lines, signs, self._lenient)
        self._terms = evaluator.over(self._lines.parameters)

    def model(self) -> Model:
        lines, source = self._lines, self._source
        objectives, signs, domains = self._rows()
        if self._terms.has_used_signs and (actual := signs.of_variables(domains)) != self._signs:
            # An index depends on signs, which a later row such as v <= 0 has changed.
            self._use_signs(actual)
            with without_warnings():
                objectives, signs, domains = self._rows()
        kept = signs.constraints(domains)
        domains = ambiguities.without_stand_ins(domains, objectives, kept, source)
        model = Model(objectives, kept, domains)
        if lines.goals:
            model = model.aspiring(self._goals())
        if lines.parameters:
            model = model.over(self._terms.parameters)
        signs.warn_of_unlisted(domains)
        ambiguities.warn_of_likely_slips(lines, model, self._terms.symbols, source)
        ambiguities.warn_of_parameters_in_disguise(self._unsigned, model, source)
        ambiguities.warn_of_unused_names(lines, model, self._terms.used_symbols, source)
        return model

    def _rows(self) -> tuple[tuple[Objective, ...], Signs, dict[str, Domain]]:
        lines = self._lines
        objectives = tuple(map(self._objective, lines.objectives))
        constraints = list(map(self._constraint, lines.constraints))
        signs = Signs(lines.constraints, constraints, lines.covered)
        return objectives, signs, signs.domains(self._domains, {x.name for x in self._unsigned})

    @contextmanager
    def _reading(self, line: ObjectiveLine | ConstraintLine) -> Iterator[Place]:
        try:
            with reading_at(self._source.place(line.start)) as place:
                yield place
        except InputError as error:
            if not line.where:
                raise
            raise InputError(f"{error.rule} (at {line.where})", error.place) from None

    def _tolerances(self, given: dict[str, Node]) -> Values:
        return tolerances({name: self._terms.scalar(node) for name, node in given.items()})

    def _objective(self, line: ObjectiveLine) -> Objective:
        with self._reading(line) as place:
            objective = Objective(line.maximize, NO_VALUES, name=line.name, place=place)
            parts = list(map(self._terms.linear, line.trees))
            written = (each.name for each in names(line.expression))
            undeclared = (name for name in written if name and name not in self._terms.symbols)
            if not parts[-1].terms and (name := next(undeclared, None)):
                raise InputError(
                    f"the objective has no variable: {name} is read as a symbol, like "
                    "every name inside a fuzzy number, a power or a function"
                )
            return objective.with_sums(part.as_sum() for part in parts)

    def _constraint(self, line: ConstraintLine) -> Constraint:
        with self._reading(line) as place:
            left, right = map(self._terms.linear, (line.left, line.right))
            row = left.compared(line.relation, right)
            if not row.terms:
                raise InputError("this constraint has no variable")
            soft = self._tolerances(line.tolerances)
            return changed(row, name=line.name, tolerances=soft, place=place)

    def _goals(self) -> Iterator[Goal]:
        """A goal belongs to the objective above it or, if there is none, to the first objective."""
        starts, taken = [line.start for line in self._lines.objectives], set()
        for line in self._lines.goals:
            position = max(sum(start < line.start for start in starts) - 1, 0)
            if position in taken:
                rule = "an objective has at most one goal; write each goal under its own objective"
                raise self._source.error(line.start, rule)
            if starts and starts.count(starts[position]) > 1:
                rule = "this goal follows a family of objectives; write them one by one"
                raise self._source.error(line.start, rule)
            taken.add(position)
            yield self._goal(line, position)

    def _goal(self, line: GoalLine, position: int) -> Goal:
        with reading_at(self._source.place(line.start)) as place:
            level = self._terms.linear(line.value)
            if level.terms:
                raise InputError("a goal is a number, without variables")
            return Goal(level.constant, self._tolerances(line.tolerances), place, position)


def _variables(lines: Declarations, objectives: Sequence[Node], source: Source) -> list[str]:
    declared = [each for each in lines.names if each.keyword is not Keyword.SYMBOLS]
    variables = [*(each.name.name for each in declared), *lines.covered.intersection(lines.members)]
    symbols = both_spellings(each.name for each in lines.symbols)
    roles = Roles(source, symbols, variables, lines.lets)
    for objective in objectives:
        roles.see(objective)
    roles.see_constraints([(line.left, line.right) for line in lines.constraints])
    return roles.variables()


def _domains(lines: Declarations, source: Source) -> dict[str, Domain]:
    objectives = [tree for line in lines.objectives for tree in line.trees]
    domains = dict.fromkeys(_variables(lines, objectives, source), NON_NEGATIVE)
    for keyword, name, _ in (each for each in lines.names if each.keyword is not Keyword.SYMBOLS):
        if name.name in domains:
            domains[name.name] = _declared(domains[name.name], keyword)
        elif keyword is Keyword.CRISP and not index_letters(name.name):
            warn(f"{name.name} is declared crisp, but is no variable", source.place(name.start))
        else:
            index = index_letters(name.name)[:1]
            advice = f"; for several, add a range such as ', {index} = 1, 2'" if index else ""
            raise source.error(name.start, f"{name.name} is not a variable of the model{advice}")
    return domains


def _declared(domain: Domain, keyword: Keyword) -> Domain:
    if keyword is Keyword.UNSIGNED:
        return domain  # `Signs` settles it, once the rows are known
    if keyword is Keyword.BINARY:
        return Domain(ZERO, ONE, integer=True, crisp=domain.crisp)
    if keyword is Keyword.CRISP:
        return changed(domain, crisp=True)
    if keyword is Keyword.INTEGER:
        return changed(domain, integer=True)
    return domain if domain.exact_bounds[1] is not None else changed(domain, lower=None)
