"""How reading a model grows with its size, and how soon hostile text is refused.

python -m benchmarks.reading [FOLDER]

FOLDER holds the package of version 0.1.0, against which the reading of IF numbers is then timed.
"""

from __future__ import annotations

import os
import random
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import isqrt
from pathlib import Path

import exactif
from benchmarks import measure

COST = "(4,5,6; 4,5,6.1)"
SHAPES: dict[str, Callable[[int], str]] = {
    "many IF constraints": lambda n: (
        "max x0\n" + "".join(f"c{i}: {COST} x{i} + 2 x{i + 1} <= {i}\n" for i in range(n // 2))
    ),
    "dense and crisp": lambda n: (
        "max x0\n"
        + "".join(
            " + ".join(f"{i + j} x{j}" for j in range(isqrt(n))) + " <= 1\n"
            for i in range(isqrt(n))
        )
    ),
    "one long line": lambda n: "max " + " + ".join(f"{COST} x{i}" for i in range(n)),
    "one continued line": lambda n: (
        "max x\n" + "\n + ".join(f"{i} x{i}" for i in range(n)) + " <= 1"
    ),
    "LaTeX": lambda n: (
        "\\max & x_1 \\\\\n"
        + "".join(f"& \\frac{{1}}{{3}} \\tilde{{x}}_{{{i}}} \\le {i} \\\\\n" for i in range(n))
    ),
}
USUAL = 2_500
"""The coefficients of a dense 50 × 50 model."""
HOSTILE = (
    "sum(j, j, 1, 10^10)",
    "1e999999999",
    "9^9^9^9",
    "(0, 1, (a+b+c+d)^1000)",
    "(" * 100_000 + "1" + ")" * 100_000,
)


def cost(text: str, repeats: int) -> tuple[float, float]:
    return measure.processor_time(partial(exactif.Model.parse, text), repeats), peak_memory(text)


def peak_memory(text: str) -> float:
    """The MB that Python allocates at most while it reads. Tracing costs four or five readings."""
    tracemalloc.start()
    exactif.Model.parse(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def growth(name: str) -> tuple[object, ...]:
    seconds, memory = cost(SHAPES[name](USUAL), repeats=3)
    longer, more = cost(SHAPES[name](10 * USUAL), repeats=1)
    return name, seconds, longer / seconds, memory, more / memory


def transport_model(size: int) -> str:
    rng = random.Random(size)
    costs = [[rng.randint(1, 100) for _ in range(size)] for _ in range(size)]
    demands = [rng.randint(10, 50) for _ in range(size)]
    supplies = [demand + 5 for demand in reversed(demands)]

    def block(name: str, rows: list[list[int]]) -> str:
        return "\n".join([f"data {name}", *(" | ".join(map(str, row)) for row in rows), "end\n"])

    return f"""{block("c", costs)}{block("a", [supplies])}{block("b", [demands])}let n = {size}
    minimize sum(sum(c_ij x_ij, j, 1, n), i, 1, n)
    sum(x_ij, j, 1, n) <= a_i, i = 1, ..., n
    sum(x_ij, i, 1, n) >= b_j, j = 1, ..., n
    x_ij >= 0
    """


def tables_and_sums(folder: Path) -> None:
    """A transport model from `data` and sums, beside the same model in an .lp file."""
    rows = []
    for size, repeats in (100, 5), (316, 1):
        text, lp = transport_model(size), folder / "transport.lp"
        exactif.save_model(model := exactif.Model.parse(text), lp)
        if exactif.solve(model).objective != exactif.solve(lp).objective:
            raise SystemExit("the two files have different optima")
        del model  # the collector would go through it while the others are timed
        own, peer = (measure.processor_time(partial(exactif.solve, x), repeats) for x in (text, lp))
        rows.append((f"{size} × {size}", *cost(text, repeats), own, peer))
    measure.print_table(["Transport", "Read, s", "MB", "Read and solved, s", "As .lp, s"], rows)
    small, large = rows
    measure.print_target("with data and sums over .lp", small[3] / small[4], 3, at_most=True)
    for what, column in ("time", 1), ("memory", 2):
        measure.print_target(f"{what} at 10 times", large[column] / small[column], 13, at_most=True)


def fuzzy_model(size: int) -> str:
    """Nearly all of its numbers differ."""
    rng = random.Random(size)

    def number() -> str:
        peak, spreads = rng.randint(20, 999), sorted(rng.sample(range(1, 20), 2))
        low, lowest, high, highest = (peak + way * x for way in (-1, 1) for x in spreads)
        return f"({low},{peak},{high}; {lowest},{peak},{highest})"

    def side() -> str:
        return " + ".join(f"{number()} x{j}" for j in range(size))

    return "\n".join([f"max {side()}", *(f"{side()} <= {number()}" for _ in range(size - 1))])


def reading_time_of(package: str, path: Path) -> float:
    """In another interpreter, which imports exactif from that folder."""
    program = (
        "import exactif, sys, time, timeit; text = open(sys.argv[1]).read();"
        "work = lambda: exactif.Model.parse(text);"
        "print(min(timeit.repeat(work, 'import gc; gc.enable()', time.process_time, 5, 1)))"
    )
    environment = os.environ | {"PYTHONPATH": os.path.abspath(package)}
    command = [sys.executable, "-c", program, path]
    return float(subprocess.check_output(command, env=environment, cwd=path.parent))


def fuzzy_coefficients(folder: Path, earlier: str) -> None:
    (path := folder / "fuzzy.iflp").write_text(fuzzy_model(100))
    here = os.fspath(Path(exactif.__file__).parent.parent)
    own, peer = (reading_time_of(package, path) for package in (here, earlier))
    print(f"- 10,000 IF coefficients: {own:.3f} s, and {peer:.3f} s in {earlier}")
    measure.print_target("times as fast", peer / own, 4)


def refuse(text: str) -> None:
    with suppress(exactif.InputError):
        exactif.Model.parse(f"max x\n x <= {text}")
        raise SystemExit(f"{text[:20]} was accepted")


def main() -> None:
    headings = [f"{USUAL:,} coefficients", "Seconds", "At 10 times, ×", "MB", "At 10 times, ×"]
    measure.print_table(headings, map(growth, SHAPES))
    slowest = max(measure.processor_time(partial(refuse, text), 1) for text in HOSTILE)
    measure.print_target("slowest refusal, seconds", slowest, 5, at_most=True)
    with tempfile.TemporaryDirectory() as folder:
        tables_and_sums(Path(folder))
        for earlier in sys.argv[1:2]:
            fuzzy_coefficients(Path(folder), earlier)


if __name__ == "__main__":
    main()
