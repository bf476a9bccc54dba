"""The examples that ship in the package: those of the papers, and models to copy."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.results.solution import Result

_PACKAGE = Path(__file__).parent.parent
# A wheel has the folder inside the package; a checkout has it beside the package.
_FOLDER = (_PACKAGE if (_PACKAGE / "examples").is_dir() else _PACKAGE.parent) / "examples"
_SOURCES = {
    "prabakaran-1.iflp": "Prabakaran and Ganesan, Example 1",
    "prabakaran-2.iflp": "Prabakaran and Ganesan, Example 2",
    "goli-3.1.iflp": "Goli and Nehi 2016, Example 3.1",
    "goli-3.2.iflp": "Goli and Nehi 2016, Example 3.2",
    "goli-3.3.iflp": "Goli and Nehi 2016, Example 3.3 (needs --lenient)",
    "aggarwal-2017.iflp": "Aggarwal, Mehra, Chandra and Khan 2017, as printed",
    "aggarwal-2017-symmetric.iflp": "The same, as the paper computes it",
    "aggarwal-2014.csv": "Aggarwal and Gupta 2014, the transport table",
    "stops-early.csv": "A table on which that paper's rule stops early",
    "zimmermann-1978.iflp": "Zimmermann 1978, two objectives",
    "fully-fuzzy.iflp": "Two equations in fuzzy variables, for --method fully-fuzzy",
    "fuzzy-amounts.csv": "Fuzzy supplies and demands, for --method fully-fuzzy",
    "fuzzy-system.iflp": "A system in fuzzy variables of any sign",
    "bakery.iflp": "Soft constraints without a goal",
    "parametric.iflp": "A parameter in a cost, a row and a limit",
    "two-parameters.iflp": "A price and a stock as parameters",
    "symbolic.iflp": "A price and a limit as symbols",
    "expected-intervals.iflp": "A paper's own crisp model, defined by let",
    "assignment.iflp": "An assignment, from a table of IF costs",
    "matrix-game.iflp": "A matrix game with fuzzy payoffs, at each level",
    "shortest-path.iflp": "A shortest path with fuzzy lengths",
    "solid-transport.iflp": "Transport with a third index, the conveyance",
    "dea.iflp": "Data envelopment analysis with fuzzy inputs and outputs",
    "two-cost-tables.iflp": "Transport with two objectives, for --method multi-objective",
}


@dataclass(frozen=True, kw_only=True)
class Examples(Result):
    examples: Mapping[str, str]
    """Where each example comes from, by name."""


def examples() -> Examples:
    return Examples(examples={Path(file).stem: source for file, source in _SOURCES.items()})


def file_or_example(name: str) -> str | Path:
    """The file of the example with this name, unless a file has that name; otherwise the name."""
    is_shipped = any(Path(file).stem == name for file in _SOURCES)
    return (
        example(name) if is_shipped and (os.path.isdir(name) or not os.path.lexists(name)) else name
    )


def example(name: str) -> Path:
    """The file of the papers' example called `name`, such as `"prabakaran-1"`."""
    for file in _SOURCES:
        if name in (file, Path(file).stem):
            return _FOLDER / file
    known = ", ".join(examples().examples)
    raise InputError(f"there is no example {abridged(name)}; they are {known}")
