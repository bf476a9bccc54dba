"""Splits a model's tokens into statements, joining continued lines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import field
from enum import Enum, auto
from itertools import accumulate, compress, repeat

from exactif.errors import warn
from exactif.lazy import dataclass
from exactif.read.models.families import index_letters
from exactif.read.models.labels_and_remarks import DOMAIN_WORDS, without_margins
from exactif.read.models.plain_numbers import model_tokens
from exactif.read.models.signed_names import with_signed_names
from exactif.read.text.parser import RESERVED
from exactif.read.text.syntax import NO_RANGES, Ranges
from exactif.read.text.tokens import (
    BRACKETS,
    DOTS,
    QUANTIFIERS,
    Kind,
    Source,
    Token,
    outside_brackets,
    with_decimal_point,
    word_at,
)


class Keyword(Enum):
    MAXIMIZE = auto()
    MINIMIZE = auto()
    SUBJECT_TO = auto()
    GOAL = auto()
    PARAMETER = auto()
    SYMBOLS = auto()
    FREE = auto()
    UNSIGNED = auto()
    """No word spells it: `x in R` and `x in [a, b]` leave the sign to the bounds of x."""
    INTEGER = auto()
    BINARY = auto()
    CRISP = auto()
    """Its word is not reserved: only a line of names beside it is a declaration."""
    LET = auto()
    """Its word is not reserved: it opens a definition only before a name and `=` or a bracket."""
    END = auto()
    COVERED = auto()
    """No word spells it: a list such as `x1, ..., xn`, of which `>= 0` is said."""


KEYWORDS = {
    **dict.fromkeys(("max", "maximize", "maximise"), Keyword.MAXIMIZE),
    **dict.fromkeys(("min", "minimize", "minimise"), Keyword.MINIMIZE),
    **dict.fromkeys(("s.t.", "st", "subject", "subjected", "such"), Keyword.SUBJECT_TO),
    **dict.fromkeys(("free", "unrestricted"), Keyword.FREE),
    **dict.fromkeys(("integer", "integers", "int"), Keyword.INTEGER),
    **dict.fromkeys(("binary", "binaries", "bin"), Keyword.BINARY),
    **dict.fromkeys(("symbol", "symbols"), Keyword.SYMBOLS),
    "goal": Keyword.GOAL,
    "parameter": Keyword.PARAMETER,
    "end": Keyword.END,
}
OBJECTIVES = (Keyword.MAXIMIZE, Keyword.MINIMIZE)
NO_OBJECTIVE = "the model has no objective; start a line with maximize or minimize"
RELATIONS = frozenset(("<=", ">=", "="))
SUMS = frozenset(("sum", "∑", "∑_", "product", "∏", "∏_"))
SIGNS_OF_INDICES = frozenset((*QUANTIFIERS, DOTS, *SUMS))
USUAL_INDICES = frozenset("ijk")
LOWERED_LETTERS = "ᵢⱼₖₗₘₙₜ"
_ARITHMETIC = frozenset("+-*/^")
_STRUCTURE = frozenset((*BRACKETS, *"<>;\n", "s.t.", "to", "that"))
_SUBJECT_TO = (("subject", "to"), ("subjected", "to"), ("such", "that"))
_PUNCTUATION = (",", ";", ".", "and")
_AFTER_SUBJECT = ("to", "that", "the", "following", "constraints", "conditions", ":", ",", ".")


@dataclass
class Statement:
    """A keyword and the tokens after it; a constraint has no keyword."""

    keyword: Keyword | None
    start: int
    tokens: list[Token]
    ranges: Ranges = NO_RANGES
    has_relation: bool = field(init=False)
    """Outside brackets, so not that of `\\sum_{j=1}`."""

    def __post_init__(self) -> None:
        words = [token.word for token in self.tokens]
        depths = accumulate(map(BRACKETS.get, words, repeat(0)))
        self.has_relation = min(compress(depths, map(RELATIONS.__contains__, words)), default=1) < 1

    @property
    def is_unfinished(self) -> bool:
        if not self.tokens:
            return self.keyword not in (Keyword.SUBJECT_TO, Keyword.END)
        last = self.tokens[-1].word
        if last == ",":  # it ends a row in a paper, but continues a list of names
            return not self.has_relation and self.keyword not in (*OBJECTIVES, Keyword.GOAL)
        return last in _ARITHMETIC or last in RELATIONS or last in ("with", ":")

    def absorb(self, other: Statement) -> None:
        self.tokens += other.tokens
        self.has_relation |= other.has_relation


def statements(source: Source) -> list[Statement]:
    lines = without_margins([with_signed_names(x) for x in _lines(source) if x], source)
    lines = [line for line in lines if line]  # an equation number may have been all of a line
    pieces = [piece for line in _with_sense_first(lines, source) for piece in _split(line)]
    found: list[Statement] = []
    for piece in _without_title(_with_crisp_lines(pieces), source):
        if found and _continues(found[-1], piece):
            found[-1].absorb(piece)
        else:
            found.append(piece)
    found = _with_tails_joined(found)
    for statement in found:
        while statement.tokens and statement.tokens[-1].word in _PUNCTUATION:
            statement.tokens.pop()
    return [statement for statement in found if statement.keyword or statement.tokens]


def _lines(source: Source) -> Iterator[list[Token]]:
    """Lines end at breaks and semicolons outside brackets, and before "subject to"."""
    line: list[Token] = []
    depth = 0
    for token in model_tokens(source):
        word = token.word
        is_plain = token.kind is not Kind.NUMBER or depth or not line or line[-1].word != ","
        if is_plain and word not in _STRUCTURE:
            line.append(token)
            continue
        starts_constraints = word == "s.t." or (line and (line[-1].word, word) in _SUBJECT_TO)
        if starts_constraints:
            opening = [] if word == "s.t." else [line.pop()]
            yield line
            line, depth = [*opening, token], 0
        elif token.kind is Kind.BREAK or (word == ";" and not depth):
            if not depth:
                yield line
                line = []
        elif token.kind is Kind.NUMBER and not depth and _ends_in_decimal_comma(line, token):
            if [x.word for x in (*line[-3:], token)] == ["=", "0", ",", "1"] and _lists_names(
                line[:-3]
            ):
                rule = "0,1 may be 0.1, or the values 0 and 1; write 0.1, or a line 'binary x'"
                raise source.error(line[-2].start, rule)
            line[-2:] = [_decimal(source, line[-2], token)]
        else:
            depth = max(0, depth + _bracket_step(token, line, depth))
            line.append(token)
    yield line


def _bracket_step(token: Token, line: list[Token], depth: int) -> int:
    """How the token changes the depth of brackets: by 1, 0 or -1.

    `<` opens a number where no value precedes it; inside brackets, `>` can only close one.
    """
    if token.word == "<":
        after_value = bool(line) and (
            line[-1].text in ")]}⟩"
            if line[-1].kind is Kind.OPERATOR
            else line[-1].word not in KEYWORDS
        )
        return 0 if after_value else 1
    return -bool(depth) if token.word == ">" else BRACKETS.get(token.word, 0)


def _ends_in_decimal_comma(line: list[Token], digits: Token) -> bool:
    if len(line) < 2 or line[-1].word != "," or line[-2].kind is not Kind.NUMBER:
        return False
    return line[-2].end + 1 == digits.start and line[-2].text.isdigit() and "." not in digits.text


def _lists_names(tokens: list[Token]) -> bool:
    return all(token.kind is Kind.NAME or token.word == "," for token in tokens)


def _decimal(source: Source, whole: Token, fraction: Token) -> Token:
    text = with_decimal_point(source, f"{whole.text},{fraction.text}", whole.start)
    return Token(Kind.NUMBER, text, whole.start, fraction.end)


def _with_sense_first(lines: list[list[Token]], source: Source) -> list[list[Token]]:
    """The lines, less a heading before the first max or min, as in `Example 1: max`."""
    has_another = any(KEYWORDS.get(line[0].word) in OBJECTIVES for line in lines)
    for index, line in enumerate(lines):
        words = [token.word for token in line]
        at = next((i for i, word in enumerate(words) if KEYWORDS.get(word) in OBJECTIVES), None)
        if at == 0 or "<=" in words or ">=" in words:
            break
        if at and _is_a_heading(words[:at]) and (not has_another or "+" in words or "=" in words):
            name = line[:at] if words[1:at] == ["="] else []
            if kept := DOMAIN_WORDS.intersection(words[:at]):
                rule = f"this heading is skipped, so its word '{min(kept)}' declares nothing"
                warn(rule, source.place(line[0].start))
            return [*lines[:index], [line[at], *name, *line[at + 1 :]], *lines[index + 1 :]]
    return lines


def _is_a_heading(words: list[str]) -> bool:
    is_closed = words[1:] == ["="] or words[-1].endswith((")", ":", "."))
    return is_closed and words[0] not in KEYWORDS and _ARITHMETIC.isdisjoint(words)


def _split(line: list[Token]) -> Iterator[Statement]:
    """A line's statements: "subject to" may share its line with the first constraint."""
    if line and line[0].word in ("and", "where"):
        line = line[1:]
    if not line:
        return
    keyword, second = KEYWORDS.get(line[0].word), word_at(line, 1)
    if keyword is Keyword.SUBJECT_TO and second not in RELATIONS:
        skipped = 1
        while word_at(line, skipped) in _AFTER_SUBJECT:
            skipped += 1
        yield Statement(keyword, line[0].start, [])
        if line[skipped:]:
            yield Statement(None, line[skipped].start, line[skipped:])
    elif keyword in OBJECTIVES and (colon := _colon_after_objective(line)):
        yield from _split(line[:colon])
        yield from _split(line[colon + 1 :])
    elif keyword in OBJECTIVES and (comma := _comma_before_goal(line)):
        yield from _split(line[:comma])
        yield from _split(line[comma + 1 :])
    elif _is_a_definition(line):
        comma = _comma_before_a_definition(line)
        yield Statement(Keyword.LET, line[0].start, line[1:comma])
        yield from _split([line[0], *line[comma + 1 :]] if line[comma:] else [])
    elif keyword and not _is_a_name(keyword, line):
        yield Statement(keyword, line[0].start, line[2 if second in (":", ".") else 1 :])
    else:
        yield Statement(None, line[0].start, line)


def _with_crisp_lines(pieces: list[Statement]) -> list[Statement]:
    """Mark `crisp s, t` and `t crisp` as declarations, unless they are in a formula or title."""
    first = next((i for i, piece in enumerate(pieces) if piece.keyword or piece.has_relation), 0)
    for i, piece in enumerate(pieces):
        end = _start_of_a_range(piece.tokens)
        if piece.keyword or not (names := _beside_crisp(piece.tokens[:end])):
            continue
        following = pieces[i + 1].tokens[:1] if i + 1 < len(pieces) else []
        is_in_formula = (i and pieces[i - 1].is_unfinished) or any(
            x.word in RELATIONS or x.word == "+" for x in following
        )
        is_title = i < first and not any(
            x.text == names[0].text for other in pieces[first:] for x in other.tokens
        )
        if not (is_in_formula or is_title):
            pieces[i] = Statement(Keyword.CRISP, piece.start, names + piece.tokens[end:])
    return pieces


def _start_of_a_range(tokens: list[Token]) -> int:
    """Where `, j = 1, 2` or `for all j` follows a few names that have that index; else the end."""
    words = [token.word for token in tokens[:20]]
    indices = "".join(map(index_letters, words)) if "crisp" in words else ""
    for at in range(2, len(words) - 1) if indices else ():
        is_listed = (
            words[at] == "," and words[at + 1] in indices and words[at + 2 : at + 3] != [","]
        )
        if is_listed or words[at] in QUANTIFIERS:
            return at
    return len(tokens)


def _beside_crisp(tokens: list[Token]) -> list[Token]:
    """The list of names that the word opens or closes; empty if the tokens are anything else."""
    if tokens[0].word == "crisp":
        rest = tokens[2 if word_at(tokens, 1) == ":" else 1 :]
    else:
        rest = tokens[:-1] if tokens[-1].word == "crisp" else []
    words = {token.word for token in rest}
    is_list = _lists_names(rest) and words.isdisjoint(DOMAIN_WORDS | {"in"})
    return rest if is_list and rest and "," not in (rest[0].word, rest[-1].word) else []


def _is_a_definition(line: list[Token]) -> bool:
    """Whether it starts as `let n =` or `let f(x, y) =` do."""
    if line[0].word != "let" or len(line) < 3 or line[1].kind is not Kind.NAME:
        return False
    words = [token.word for token in line]
    head = words[2 : words.index("=")] if "=" in words else ["no head"]
    return words[1] not in RESERVED and (not head or (head[0], head[-1]) == ("(", ")"))


def _comma_before_a_definition(line: list[Token]) -> int:
    """The position of the comma in a line like `let m = 2, n = 3`, or else the line's end."""
    commas = outside_brackets(line, ",")
    return next((at for at in commas if _is_a_definition([line[0], *line[at + 1 :]])), len(line))


def _colon_after_objective(line: list[Token]) -> int:
    """Where a colon stands for "subject to", as in `max 3x + y : x <= 4`; 0 if none does."""
    depth, is_formula = 0, any(token.kind is Kind.NUMBER for token in line[1:2])
    for position, token in enumerate(line):
        if token.word == ":" and is_formula and not depth:
            return position
        depth += BRACKETS.get(token.word, 0) + (token.word == "<") - (token.word == ">")
        is_formula |= token.word in ("+", "-", "=")
    return 0


def _comma_before_goal(line: list[Token]) -> int:
    """Where a goal follows on its objective's line, as in `max x, goal 8`; 0 if none does."""
    return next((at for at in outside_brackets(line, ",") if word_at(line, at + 1) == "goal"), 0)


def _is_a_name(keyword: Keyword, line: list[Token]) -> bool:
    """Whether a keyword starts a constraint, as a variable or a label: `goal: x + y >= 3`."""
    words = [token.word for token in line]
    if keyword in (*OBJECTIVES, Keyword.GOAL):
        return words[1:2] in ([":"], ["<="], [">="]) and not {"<=", ">="}.isdisjoint(words)
    if line[1:] and index_letters(line[1].text) and words[2:3] in ([","], ["for"], ["∀"]):
        return False  # the relation is in a range: `integer x_j, j = 1, 2`
    return keyword is not Keyword.PARAMETER and not RELATIONS.isdisjoint(words)


def _continues(last: Statement, piece: Statement) -> bool:
    if piece.keyword:
        return False
    first = piece.tokens[0].word
    if last.is_unfinished or first in ("with", ",") or first in RELATIONS:
        return True
    if first not in _ARITHMETIC:
        return False
    if last.keyword is None and not last.has_relation:
        return True
    # After a whole constraint a minus may open the next one; `_with_tails_joined` settles that.
    return not piece.has_relation and (
        last.keyword in OBJECTIVES or (first != "-" and last.has_relation)
    )


def _with_tails_joined(found: list[Statement]) -> list[Statement]:
    """Lines that start with a sign and never reach a relation belong to the statement before."""
    joined: list[Statement] = []
    for statement in found:
        is_tail = not statement.keyword and not statement.has_relation
        if joined and is_tail and statement.tokens[0].word in _ARITHMETIC:
            joined[-1].absorb(statement)
        else:
            joined.append(statement)
    return joined


def _without_title(pieces: list[Statement], source: Source) -> list[Statement]:
    """Lines of words above the first keyword are a title."""
    first = next((i for i, piece in enumerate(pieces) if piece.keyword), 0)
    if any(x.word in (*RELATIONS, "+") for piece in pieces[:first] for x in piece.tokens):
        return pieces
    if first and not any(piece.keyword in OBJECTIVES for piece in pieces):
        raise source.error(pieces[0].start, NO_OBJECTIVE)  # the title may be a mistyped one
    if first:
        warn("skipped as a title; a # makes it a comment", source.place(pieces[0].start))
    return pieces[first:]


def name_counts(lines: Sequence[Statement]) -> Counter[str]:
    return Counter([x.text for line in lines for x in line.tokens if x.kind is Kind.NAME])


def may_have_indices(words: set[str], names: Iterable[str]) -> bool:
    """Whether a model has a sum, a quantifier or dots, or a name that may be or hold an index."""
    return not SIGNS_OF_INDICES.isdisjoint(words) or any(
        name in USUAL_INDICES or (not name[-1].isdigit() and ("_" in name or index_letters(name)))
        for name in names
    )


def words_in(lines: Sequence[Statement]) -> set[str]:
    return {token.word for line in lines for token in line.tokens}
