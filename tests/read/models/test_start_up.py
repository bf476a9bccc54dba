"""A model loads only the steps of the reader that its text needs."""

import subprocess
import sys

import pytest

import exactif

CRISP = "maximize 3 x1 + 5 x2\nsubject to\nx1 <= 4\n3 x1 + 2 x2 <= 18\nx1, x2 >= 0\ninteger x1"
FUZZY = exactif.example("prabakaran-1").read_text("utf-8")
INDEXED = "let n = 2\nmax sum(x_j, j, 1, n)\nx_j <= 1, j = 1, ..., n"
NOT_FOR_PLAIN_MODELS = (
    "sympy",
    "exactif.read.expressions.number_lines",
    "exactif.read.models.derived_terms",
    "exactif.read.models.indexed",
    "exactif.read.solver_files",
    "exactif.read.statements",
    "exactif.read.tables",
    "exactif.read.text.formulas",
    "exactif.read.text.indexed",
    "exactif.read.text.macros",
    "exactif.read.text.matching",
    "exactif.read.text.ranges",
    "exactif.read.values",
)


def loaded(text):
    program = "import exactif, sys; exactif.load_model(sys.argv[1]); print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", program, text], text=True).split())


@pytest.mark.parametrize("text", [CRISP, FUZZY], ids=["crisp", "fuzzy"])
def test_a_plain_model_loads_no_step_for_other_notation(text):
    assert loaded(text).intersection(NOT_FOR_PLAIN_MODELS) == set()


def test_a_model_with_indices_loads_their_steps():
    assert {"exactif.read.models.indexed", "exactif.read.text.ranges"} <= loaded(INDEXED)
