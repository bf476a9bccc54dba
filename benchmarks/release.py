"""This package beside an earlier version, on start-up and on a sample of each other benchmark.

    python -m benchmarks.release FOLDER [SIZE]

FOLDER holds the package of version 0.1.0. SIZE is that of the dense parametric models, by default
40, on which that version takes minutes; 0 leaves them out. All times are processor times.
"""

from __future__ import annotations

import argparse
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import TypeAlias

import exactif
from benchmarks import compromise, if_simplex, measure, methods, transport
from benchmarks.parametric import everywhere, right_hand_side

HERE = Path(exactif.__file__).parent.parent
MOST_ROUNDS, BUDGET_SECONDS = 1000, 15
CRISP = "max 3 x + 2 y\nsubject to\n x + y <= 4\n x + 3 y <= 6\n"
SMALL = {"prabakaran-1": ("if-simplex", "cuts"), "goli-3.1": ("angelov",), "goli-3.2": ("ranking",)}

TIMER = """
import sys, time, exactif
subject = {subject}
for _ in sys.stdin:
    start = time.process_time()
    {call}
    print(time.process_time() - start, flush=True)
"""

Times: TypeAlias = tuple[float, float]
"""The median seconds of this package, and the median of their ratios to the earlier one's."""
Work: TypeAlias = Iterator[tuple[str, Times]]


class Versions:
    """Runs Python with this package and with the earlier one."""

    def __init__(self, earlier: Path, scratch: Path) -> None:
        self._packages, self.scratch = (HERE, earlier.resolve()), scratch

    def command(self, *words: str | Path) -> Times:
        def seconds(package: Path) -> float:
            def run() -> None:
                with self._python(package, "-m", "exactif", *words) as process:
                    process.communicate()
                assert process.returncode == 0

            return measure.processor_time(run, 1)

        list(map(seconds, self._packages))  # which writes the bytecode
        return in_turns(lambda: list(map(seconds, self._packages)))

    def call(self, subject: str, call: str) -> Times:
        """Times the statement `call`, in which `subject` is the value of that expression."""

        def seconds(process: subprocess.Popen[str]) -> float:
            print(file=process.stdin, flush=True)
            return float(process.stdout.readline())

        script = TIMER.format(subject=subject, call=call)
        with ExitStack() as scope:
            timers = [scope.enter_context(self._python(x, "-c", script)) for x in self._packages]
            return in_turns(lambda: list(map(seconds, timers)))

    def solve(self, model: object, method: str, **options: object) -> Times:
        """Each solve takes a copy of the model, so that nothing it caches is carried over."""
        (path := self.scratch / "model.iflp").write_text(str(model))
        call = f"exactif.solve(subject.replacing(), {method!r}, **{options})"
        return self.call(f"exactif.load_model({str(path)!r})", call)

    def _python(self, package: Path, *words: str | Path) -> subprocess.Popen[str]:
        # An installed package has its bytecode, so both versions cache theirs.
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
        environment |= {"PYTHONPATH": str(package), "PYTHONPYCACHEPREFIX": str(self.scratch)}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        return subprocess.Popen(
            [sys.executable, *words], env=environment, cwd=self.scratch, **pipes
        )


def in_turns(one_round: Callable[[], list[float]]) -> Times:
    """Times many rounds. The versions take turns, so a slow spell falls on both alike."""
    rounds = [one_round()]
    while len(rounds) < MOST_ROUNDS and sum(map(sum, rounds)) < BUDGET_SECONDS:
        rounds.append(one_round())
    return median(own for own, _ in rounds), median(own / earlier for own, earlier in rounds)


def commands(versions: Versions) -> Work:
    (crisp := versions.scratch / "crisp.iflp").write_text(CRISP)
    exactif.save_model(exactif.load_model(crisp), solver_file := crisp.with_suffix(".lp"))
    yield "solve, a crisp .iflp file", versions.command("solve", crisp)
    yield "solve, a crisp .lp file", versions.command("solve", solver_file)
    yield "solve, Example 1", versions.command("solve", exactif.example("prabakaran-1"))
    yield "transport, 3 x 3", versions.command("transport", exactif.example("aggarwal-2014"))
    yield "derive, the centroid", versions.command("derive", "centroid")
    yield "prove", versions.command("prove", "a^2 + b^2 >= 2*a*b")


def small_solves(versions: Versions) -> Work:
    yield "crisp, 2 x 2", versions.solve(CRISP, "exact")
    for name, its_methods in SMALL.items():
        for method in its_methods:
            yield f"{method}, {name}", versions.solve(exactif.example(name).read_text(), method)


def larger_solves(versions: Versions) -> Work:
    dense = measure.dense_problem
    (path := versions.scratch / "dense.lp").write_text(dense(100).lp_text())
    yield "exact, 100 x 100 from its file", versions.call(repr(str(path)), "exactif.solve(subject)")
    path.write_text(dense(30).lp_text())
    yield "cold simplex, 30 x 30", versions.solve(exactif.load_model(path), "exact", warm_start=0)
    yield "if-simplex, 30 x 30", versions.solve(if_simplex.fuzzy_model(dense(30)), "if-simplex")
    yield "t on the right, 25 x 25", versions.solve(right_hand_side(25).text(), "exact")
    yield "ranking, 50 x 50", versions.solve(methods.fuzzy_text(False), "ranking")
    yield "ranking, mixed heights", versions.solve(methods.fuzzy_text(True), "ranking")
    yield "flexible, 50 x 50", versions.solve(methods.soft_text(2), "flexible")
    fuzzy = compromise.fuzzy_model(0)
    yield "multi-objective, 50 x 50", versions.solve(fuzzy, "multi-objective")
    yield "tanaka-asai, 50 x 50", versions.solve(compromise.with_goal(fuzzy, 80), "tanaka-asai")
    table = repr(str(transport.write_table(versions.scratch, 100, 100)))
    call = f"exactif.transport(subject, {transport.INDEX!r})"
    yield "transport, 100 x 100 from its file", versions.call(table, call)
    numbers = "[exactif.IFNumber((k, k + 1 + k % 7, k + 9)) for k in range(10_000)]"
    yield "rank, 10,000 numbers", versions.call(numbers, "exactif.rank(subject, 'centroid')")


def fuzzy_text(size: int) -> str:
    """The dense problem, moved away from zero, with spreads of 1 to 4."""
    rng, (matrix, sides, costs) = random.Random(1), measure.dense_problem(size)

    def number(value: int) -> str:
        peak = value + 5
        low, high = peak - rng.randint(1, 2), peak + rng.randint(1, 2)
        return f"({low},{peak},{high};{low - rng.randint(1, 2)},{peak},{high + rng.randint(1, 2)})"

    def terms(values: list[int]) -> str:
        return " + ".join(f"{number(value)} x{j}" for j, value in enumerate(values))

    rows = (f" {terms(a)} <= {number(b + 5 * size)}" for a, b in zip(matrix, sides, strict=True))
    return "\n".join([f"maximize {terms(costs)}", "subject to", *rows])


def parametric_solves(versions: Versions, size: int) -> Work:
    yield f"t everywhere, {size} x {size}", versions.solve(everywhere(size).text(), "exact")
    yield f"cuts, {size} x {size}", versions.solve(fuzzy_text(size), "cuts")


def worst_ratio(title: str, work: Work) -> float:
    """Prints the times, and gives the greatest ratio of this package's to the earlier one's."""
    rows = [(name, 1000 * seconds, ratio) for name, (seconds, ratio) in work]
    measure.print_table((title, "ms", "Over the earlier version's"), rows)
    return max(row[-1] for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("size", type=int, nargs="?", default=40)
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):  # a shared machine's cores differ in speed
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as name:
        versions = Versions(arguments.folder, Path(name))
        groups = {"Commands": commands, "Small solves": small_solves, "Larger": larger_solves}
        worst = max(worst_ratio(title, work(versions)) for title, work in groups.items())
        measure.print_target("time over the earlier version's, worst", worst, 1, at_most=True)
        if arguments.size:
            worst = worst_ratio("Parametric", parametric_solves(versions, arguments.size))
            measure.print_target("parametric models, times as fast, at worst", 1 / worst, 5)


if __name__ == "__main__":
    main()
