"""Inequalities by squaring away a root, and by completing a square, as for Cauchy and Schwarz's."""

from __future__ import annotations

from exactif.verify.prover.analysis.goals import Goal, Prove
from exactif.verify.prover.analysis.signs import NONNEGATIVE, NONPOSITIVE
from exactif.verify.prover.steps import Step, Tool, step


def by_squaring(prove: Prove, goal: Goal) -> Step | None:
    """A proof for a + b·√c, where one part is not negative and has the larger square."""
    region, tower, term = goal.region, goal.region.tower, goal.term
    for index in tower.of_kind(term, "root"):
        linear = tower.linear_in(term, index)
        if not linear or tower.atoms[index].degree != 2 or not tower.symbols_of_atom[index]:
            continue
        root, rest = term - linear[1], linear[1]
        for large, small in ((root, rest), (rest, root)):
            squares = goal.of(tower.reduced(large * large - small * small))
            if not region.signs(root) <= (NONNEGATIVE if large is root else NONPOSITIVE):
                continue
            if -1 in region.seen(squares.term) or not (sign := prove(goal.of(large, False))):
                continue
            if proof := prove(squares):
                text = (
                    "To show {}, show that {} is not negative and compare its square with that "
                    "of {}."
                )
                words = goal.stated, goal.shown(large), goal.shown(-small)
                return step(Tool.SQUARES, text, *words, since=[sign, proof])
    return None


def by_discriminant(prove: Prove, goal: Goal) -> Step | None:
    """A proof for a·x² + b·x + c, where a and c are not negative and b² is at most 4ac."""
    region, tower, term = goal.region, goal.region.tower, goal.term
    if not term.denominator.is_one() or not tower.is_algebraic(term):
        return None
    for symbol in (index for index in term.atoms if term.degree_in(index) == 2):
        groups = tower.collected(term, [symbol])
        a, b, c = (groups.get(key, tower.zero) for key in (((symbol, 2),), ((symbol, 1),), ()))
        # If 4ac > b², then a and c are not zero, and so the term is positive.
        needed = [goal.of(a, False), goal.of(c, False), goal.of((a * c).scaled(4) - b * b)]
        if any(-1 in region.seen(each.term) for each in needed):
            continue
        proofs = []
        for each in needed:
            if not (proof := prove(each)):
                return None
            proofs.append(proof)
        text = (
            "To show {}, write it as a quadratic in {}, with coefficients a, b and c. "
            "Neither a nor c is negative, and 4ac is {} b²."
        )
        x, more = tower.generators[symbol], "more than" if goal.is_strict else "at least"
        return step(Tool.SQUARES, text, goal.stated, goal.shown(x), more, since=proofs)
    return None
