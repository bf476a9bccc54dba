"""Reliability branching. It affects only the speed."""

from __future__ import annotations

import math

from exactif.lp.hints.relaxation import Array, Relaxation, Saved, Solution
from exactif.lp.integer.pseudocosts import Pseudocosts, Rounding, merit

_RELIABLE = 4
"""A column's pseudocosts are trusted once it has been rounded this often each way."""
_LOOKAHEAD = 6
"""Trials end after this many in a row that find no better column."""


class Brancher:
    """Chooses by pseudocosts, with strong branching on columns that have too few observations."""

    def __init__(self, relaxation: Relaxation, pseudocosts: Pseudocosts) -> None:
        self._relaxation, self._pseudocosts = relaxation, pseudocosts

    def choose(
        self,
        candidates: list[int],
        solution: Solution,
        box: Array,
        basis: Saved,
        gap: float,
        depth: int,
    ) -> int:
        """The column to branch on. A side is pruned if its cost rises by `gap`."""
        pseudocosts, width = self._pseudocosts, len(solution.values)
        values = dict(zip(candidates, solution.values[candidates].tolist(), strict=True))
        scores = {j: pseudocosts.score(j, value % 1) for j, value in values.items()}
        lookahead = _LOOKAHEAD * max(1, 5 - depth)
        best, best_score, idle = candidates[0], -1.0, 0
        for j in sorted(candidates, key=scores.__getitem__, reverse=True):
            score = scores[j]
            if len(candidates) > 1 and pseudocosts.observations(j) < _RELIABLE:
                at, part = divmod(values[j], 1)
                losses = []
                for up, low, high in (False, box[j], at), (True, at + 1, -box[width + j]):
                    loss = self._relaxation.probe(j, low, high, basis) - solution.cost
                    losses.append(loss)
                    if min(loss, gap) < math.inf:
                        pseudocosts.record(Rounding(j, up, abs(up - part)), min(loss, gap))
                if max(losses) >= gap:
                    return j
                score = merit(*losses)
            if score > best_score:
                best, best_score, idle = j, score, 0
            elif (idle := idle + 1) == lookahead:
                break
        return best
