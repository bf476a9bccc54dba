"""What the page can be asked to do. It builds its forms from these, and so the commands."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from exactif.indices.registry import INDICES
from exactif.results.derivation import Shape

DEFAULT_SECONDS = 60


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Literal["editor", "text", "lines", "switch", "choice", "options"] = "text"
    """`lines` holds one value on each line. `options` stands for those of the method or index."""
    hint: str = ""
    """An example of what to write."""
    choices: tuple[tuple[str, str], ...] = ()
    """Each value, with its label."""
    places: tuple[str, ...] = ()
    """How the source of an error in this field begins."""
    is_rare: bool = False
    initial: str = ""
    flag: str | None = None
    """The command's option, made from the name unless given; empty for the main argument."""

    def __post_init__(self) -> None:
        if self.flag is None:
            vars(self)["flag"] = "" if self.kind == "editor" else "--" + self.name.replace("_", "-")


@dataclass(frozen=True)
class Task:
    name: str
    command: str
    title: str
    purpose: str
    fields: tuple[Field, ...]
    stem: str = ""
    """The name of the file that the command reads; empty if it reads none."""
    suffixes: tuple[tuple[str, str], ...] = ()
    """The formats that the file may have, each with its label. The first is the usual one."""
    samples: tuple[tuple[str, Mapping[str, str]], ...] = ()
    """For a task that no shipped example fits: titles, each with what its fields hold."""


def _indices(unnamed: str) -> Field:
    named = ((each.name, f"{each.name}: {each.summary}") for each in INDICES.values())
    return Field("index", "Index", "choice", choices=(("", unnamed), *named))


_OPTIONS = Field("settings", "Options", "options", flag="--set")
_STEPS = Field("steps", "Show the working", "switch", initial="on")
_GENERALIZED = Field("generalized", "With the heights w and u", "switch", is_rare=True)
_SWEEP = Field("sweep", "Answer for every value of", "choice")
_DEFINITION = Field(
    "definition",
    "Your own index",
    hint="integral((L + R)/2, r, 0, 1)",
    places=("definition",),
    is_rare=True,
)
_ASSUME = Field(
    "assume",
    "Assuming (one on each line)",
    "lines",
    "a >= 0",
    places=("assumption", "an assumption"),
    is_rare=True,
)
_SIDES = Field("sides", "Curved sides", hint="t^2", places=("sides",), is_rare=True)
_CLAIMED = Field(
    "claimed", "The printed answer", hint="x1=0.34, x2=0.6, Z=7.4", places=("the claimed",)
)
_TIME_LIMIT = Field("time_limit", "Time limit, in seconds", hint=f"{DEFAULT_SECONDS}", is_rare=True)
_LAST = (
    Field(
        "number",
        "The paper's notation for numbers",
        "lines",
        "(m, a, b) = (m - a, m, m + b)",
        places=("--number",),
        is_rare=True,
    ),
    Field("lenient", "Accept numbers that break the rules, with a warning", "switch", is_rare=True),
    _TIME_LIMIT,
)
_MODEL = Field(
    "source",
    "Model",
    "editor",
    hint="maximize (4,5,6) x1 + 3 x2\nsubject to\n  4 x1 + 3 x2 <= (11,12,13)\n  x1 + 3 x2 <= 6",
)
_METHOD = Field("method", "Method", "choice", choices=(("", "Chosen from the data"),))
_AT = Field("at", "Evaluate at", hint="r=0,1/2,1", places=("--at",), is_rare=True)
_TABLES = ((".csv", "Table of costs"), (".json", "JSON"))
_MODELS = ((".iflp", "Text or LaTeX"), (".lp", "CPLEX or lp_solve"), (".mps", "MPS"), *_TABLES)
_SHAPES = tuple((each.value, each.value) for each in Shape)

_TASKS = (
    Task(
        "solve",
        "solve",
        "Solve",
        "Paste a linear programme as the paper prints it, in plain text or LaTeX.",
        (_MODEL, _METHOD, _OPTIONS, _SWEEP, _STEPS, _AT, _DEFINITION, *_LAST),
        "model",
        _MODELS,
    ),
    Task(
        "judge",
        "solve",
        "Judge",
        "Give a paper's model and its printed answer. The verdict is exact, rounded or wrong.",
        (_MODEL, _CLAIMED, _METHOD, _OPTIONS, _AT, _DEFINITION, *_LAST),
        "model",
        _MODELS,
    ),
    Task(
        "transport",
        "transport",
        "Transport",
        "Paste a table of costs from a spreadsheet, with a column Supply and a row Demand.",
        (
            Field(
                "source",
                "Table",
                "editor",
                hint=";A;B;Supply\nMill;(1,2,3);(2,4,5);10\nFarm;3;(1,2,4);5\nDemand;9;6",
            ),
            _indices("The usual one"),
            _OPTIONS,
            replace(_CLAIMED, label="A printed plan to judge, if any", hint="x12=25, x21=30"),
            _STEPS,
            Field("maximize", "The entries are profits", "switch", is_rare=True),
            Field(
                "assignment", "Costs alone: every supply and demand is 1", "switch", is_rare=True
            ),
            _DEFINITION,
            *_LAST,
        ),
        "table",
        _TABLES,
    ),
    Task(
        "rank",
        "rank",
        "Rank",
        "Write one number on each line, with a label if you like. Ties are exact.",
        (
            Field("source", "Numbers", "editor", "A = (4,5,6; 4,5,7)\nB = (1,2,4)", flag="--file"),
            _indices("All, side by side"),
            _OPTIONS,
            _SWEEP,
            _STEPS,
            _DEFINITION,
            _ASSUME,
            _SIDES,
            *_LAST,
        ),
        "numbers",
        ((".txt", "Text"),),
        (
            ("The indices disagree", {"source": "A = (1,2,6)\nB = (2,3,3.5)\nC = (0,3,4; 0,3,7)"}),
            (
                "Numbers with heights",
                {"source": "A = (2,4,8; 0.6)(1,4,9; 0.3)\nB = (2,5,7; 0.6)(1,5,8; 0.2)"},
            ),
            ("IF values", {"source": "x = <0.51, 0.49>\ny = <0.41, 0.38>"}),
        ),
    ),
    Task(
        "derive",
        "derive",
        "Derive",
        "Choose an index, or write your own as an integral, to get its closed form.",
        (
            replace(_indices("Your own, below"), flag=""),
            replace(_DEFINITION, is_rare=False),
            Field("shape", "Shape", "choice", choices=_SHAPES, initial=_SHAPES[0][0]),
            replace(_GENERALIZED, is_rare=False),
            _OPTIONS,
            _STEPS,
            _SIDES,
            _ASSUME,
            _TIME_LIMIT,
        ),
        samples=(
            ("A degree of optimism", {"definition": "integral(c R + (1 - c) L, r, 0, 1)"}),
            ("A weighted mean", {"definition": "integral(r^p (L + R + NL + NR)/4, r, 0, 1)"}),
        ),
    ),
    Task(
        "prove",
        "prove",
        "Prove",
        "A formula is proved, or refuted by a counterexample. With an index and no statement, "
        "the index's properties are checked.",
        (
            Field(
                "statement",
                "Statement",
                "editor",
                hint="(a + b)/2 >= sqrt(a b)",
                places=("the statement",),
            ),
            replace(_ASSUME, is_rare=False),
            Field(
                "let",
                "Where (one definition on each line)",
                "lines",
                "A = (a, b, c)",
                places=("the definition of", "the name"),
            ),
            _STEPS,
            replace(_indices("None"), label="The index that is called I", is_rare=True),
            _DEFINITION,
            replace(_OPTIONS, is_rare=True),
            Field(
                "shape",
                "Shape, for an index's properties",
                "choice",
                choices=(("", "trapezoidal"), _SHAPES[0]),
                is_rare=True,
            ),
            _GENERALIZED,
            *_LAST,
        ),
        samples=(
            ("Two means", {"statement": "(a + b)/2 >= sqrt(a b)", "assume": "a >= 0\nb >= 0"}),
            ("A number less itself", {"statement": "A - A == 0", "let": "A = (a, b, c)"}),
            ("The properties of an index", {"definition": "integral((L + R)/2, r, 0, 1)"}),
        ),
    ),
)
TASKS = {task.name: task for task in _TASKS}
