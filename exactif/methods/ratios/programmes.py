"""The linear programmes that stand for a quotient of two linear functions."""

from __future__ import annotations

from operator import neg

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.exact.values import Values
from exactif.model.model import Model, fresh_name
from exactif.model.parts import FREE, NON_NEGATIVE, Constraint, Domain, Objective, Relation, Sum


def denominator(objective: Objective) -> Sum:
    """The objective's denominator; 1 if it is not a quotient."""
    return objective.denominator or Sum(constant=ONE)


def extreme_denominator(model: Model, objective: Objective, maximize: bool) -> Model:
    """The model whose optimum is the highest or the lowest value of the denominator."""
    below = denominator(objective)
    return model.replacing(objectives=(Objective(maximize, below.terms, below.exact_constant),))


def with_signs_reversed(objective: Objective) -> Objective:
    """The same quotient, with its numerator and denominator negated."""
    return objective.with_sums(part.mapped(neg) for part in objective.sums)


def homogeneous(model: Model, only_directions: bool = False) -> Model:
    """Charnes and Cooper's programme, whose optimum is the supremum of the quotient.

    Its last column t is 1 over the positive denominator, and each other is t times its variable.
    Where t is 0, the columns are a direction in which feasible points go on for ever.
    """
    objective = model.objectives[0]
    scale = fresh_name("t", {*model.variables, *model.symbols, *model.parameter_names})

    def scaled(terms: Values, constant: Scalar) -> Values:
        return Values({**terms.exact, scale: constant}) if constant != 0 else terms

    rows = [
        Constraint(scaled(row.terms, -row.exact_rhs), row.relation, ZERO, row.name)
        for row in (*model.constraints, *model.bound_rows())
    ]
    below = denominator(objective)
    rows.append(Constraint(scaled(below.terms, below.exact_constant), Relation.EQUAL, ONE))
    columns = {
        x: NON_NEGATIVE if own.is_non_negative else FREE for x, own in model.variables.items()
    }
    columns[scale] = Domain(ZERO, ZERO) if only_directions else NON_NEGATIVE
    above = Objective(objective.maximize, scaled(objective.terms, objective.exact_constant))
    return Model((above,), tuple(rows), columns).over(model.parameters)


def against(model: Model, value: Scalar) -> Model:
    """Dinkelbach's programme, value + numerator − value × denominator.

    A point beats `value` in it, or ties, exactly where its quotient does.
    """
    objective = model.objectives[0]
    row = objective.reaching(value)
    return model.replacing(
        objectives=(Objective(objective.maximize, row.terms, scalar(value - row.exact_rhs)),)
    )
