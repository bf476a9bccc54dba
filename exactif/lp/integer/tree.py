"""Branch and bound (Land and Doig 1960): best bound first, with dives. The tree is the proof."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Generic, TypeVar

from flint import fmpq

from exactif import watch
from exactif.lp.certificate import Branch, Certificate, Duals, Sparse, Step
from exactif.lp.integer.incumbent import Incumbent
from exactif.lp.integer.pseudocosts import Pseudocosts, Rounding
from exactif.lp.vectors import estimate
from exactif.status import Status

State = TypeVar("State")


class BeyondFloatsError(Exception):
    """The programme's numbers are too large or too small for floating point."""


@dataclass(slots=True)
class Proof:
    """A node's steps. They end with a leaf, or with a branch whose sides follow."""

    steps: list[Step] = field(default_factory=list)
    sides: tuple[Proof, ...] = ()


@dataclass(slots=True)
class Node(Generic[State]):
    """A part of the feasible set that is still to be searched."""

    state: State
    """What is needed to solve it."""
    bound: fmpq | None = None
    """A lower bound on the cost of this node's points that are better than the incumbent."""
    reason: Duals | None = None
    """The proof of `bound`, which closes the node if the incumbent becomes good enough."""
    depth: int = 0
    rounding: Rounding | None = None
    """How the branch that made it moves away from its parent's solution."""
    proof: Proof = field(default_factory=Proof)


class Tree(ABC, Generic[State]):
    """Chooses the next node and assembles the certificate. A subclass solves each node."""

    forms: Sequence[Sparse] = ()

    def __init__(self, incumbent: Incumbent, root: Node[State]) -> None:
        self.incumbent = incumbent
        self.program = incumbent.program
        self.solved = 0
        self._pseudocosts = Pseudocosts()
        self.prologue: list[Step] = []
        """Steps that hold in the whole tree, and come before the root's."""
        self._proof = root.proof
        self._current: Node[State] | None = root
        self._waiting: list[tuple[float, int, int, Node[State]]] = []
        self._queued = 0
        self._dive = 0

    @abstractmethod
    def _solve(self, node: Node[State]) -> Sequence[Node[State]]:
        """End the node's proof with a leaf, or return its sides from `_split`. The last is next."""

    def advance(self) -> bool:
        """Solve one more node. False if the tree is complete."""
        node = self._current or self._resume()
        if node is None:
            return False
        watch.checkpoint(f"node {self.solved + 1:,}, {len(self._waiting):,} waiting")
        with watch.reporting_progress(lambda _: None):
            sides = [] if self._close_if_hopeless(node) else list(self._solve(node))
        self._dive += 1
        # With unbounded integers a dive could go on for ever, so its length is limited.
        following = (
            sides.pop() if sides and self._dive <= 2 * len(self.program.integers) + 10 else None
        )
        for side in sides:
            self._queued += 1
            priority = -float("inf") if side.bound is None else estimate(side.bound)
            heappush(self._waiting, (priority, -side.depth, self._queued, side))
        self._current = following
        self.solved += 1
        return True

    def bound(self) -> fmpq | None:
        """A lower bound on the cost of any point better than the incumbent; None if unknown."""
        nodes = [entry[-1] for entry in self._waiting] + ([self._current] if self._current else [])
        costs = [node.bound for node in nodes if node.bound is not None]
        return min(costs, default=self.incumbent.cost) if len(costs) == len(nodes) else None

    def certificate(self) -> Certificate:
        """The proof, once the tree is complete."""
        steps, pending = list(self.prologue), [self._proof]
        while pending:
            proof = pending.pop()
            steps += proof.steps
            pending += reversed(proof.sides)
        best = self.incumbent
        return Certificate(
            model=self.program,
            status=Status.INFEASIBLE if best.cost is None else Status.OPTIMAL,
            objective=None if best.cost is None else best.objective(best.cost),
            values=best.point,
            forms=tuple(self.forms),
            tree=tuple(steps),
        )

    def _split(
        self, node: Node[State], branch: Branch, part: float, below: State, above: State
    ) -> list[Node[State]]:
        """The two sides, the nearer one last. `part` is the fractional part of the branched value.

        Until they are solved, the node's bound stands for them.
        """
        k = branch.variable
        sides = [
            Node(state, node.bound, node.reason, node.depth + 1, Rounding(k, up, abs(up - part)))
            for up, state in ((False, below), (True, above))
        ]
        node.proof.steps.append(branch)
        node.proof.sides = sides[0].proof, sides[1].proof
        return sides[::-1] if part < 0.5 else sides

    def _close_if_hopeless(self, node: Node[State]) -> bool:
        if node.reason is None or not self.incumbent.rules_out(node.bound):
            return False
        node.proof.steps.append(node.reason)
        return True

    def _resume(self) -> Node[State] | None:
        self._dive = 0
        if self._waiting:
            # Make it current before it leaves the heap, so that Ctrl-C cannot hide it from `bound`.
            self._current = self._waiting[0][-1]
            heappop(self._waiting)
        return self._current
