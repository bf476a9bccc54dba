"""A fraction-free simplex tableau whose entries are integer polynomials.

Each entry is a minor of the first tableau (Edmonds, 1967). As in the revised simplex method, only
the basis's inverse is kept, and a row or a column is worked out when it is asked for.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import count

from flint import fmpq, fmpz_mat, fmpz_poly

from exactif.exact.algebraic import sign_at
from exactif.exact.rational_functions import UNIT, RationalFunction, least_common_multiple
from exactif.lp.parametric.inverse import Inverse, Layers, choice, layers_of
from exactif.lp.parametric.program import ParametricProgram, Sense

_Line = Mapping[int, fmpz_poly]
_ZERO = fmpz_poly()


class Tableau:
    """Row i says `determinant·basic[i] + Σ entry(i, j)·nonbasic[j] = entry(i, width)`.

    The last row says the same of the objective, which is maximised. Variables are numbered through
    the programme's columns and then through its rows' slacks. Each row was first multiplied by its
    entry of `scales`, which clears its denominators and turns it into `≤` or `=`.
    """

    _inverse: Inverse

    def __init__(self, program: ParametricProgram, inside: fmpq) -> None:
        """The slack basis, for the stretch between poles that holds the point `inside`."""
        self.program = program
        self.height, self.width = len(program.rows), program.width
        self.basic = list(range(self.width, self.width + self.height))
        self.nonbasic = list(range(self.width))

        objective = {j: -cost for j, cost in program.costs.items()}
        scaled = [
            _cleared({**row.terms, self.width: row.rhs}, row.sense or 1, inside)
            for row in program.rows
        ]
        sense = 1 if program.maximize else -1
        scaled.append(_cleared({**objective, self.width: program.constant}, sense, inside))
        self.scales = [scale for scale, _ in scaled]
        self._first = {(i, j): x for i, (_, line) in enumerate(scaled) for j, x in line.items()}
        self.determinant = UNIT
        self._expand_about(0)
        lines = [[line.get(j, _ZERO) for j in range(self.width + 1)] for _, line in scaled]
        self._rows = {i: line[:-1] for i, line in enumerate(lines)}
        self._columns = dict(enumerate(map(list, zip(*lines, strict=True))))
        """With `_rows`, a cache of what has been worked out since the last pivot."""

    def copy(self) -> Tableau:
        twin = object.__new__(Tableau)
        vars(twin).update(vars(self), basic=list(self.basic), nonbasic=list(self.nonbasic))
        return twin

    def is_free(self, variable: int) -> bool:
        return variable in self.program.free

    def is_fixed(self, variable: int) -> bool:
        """Whether the variable is the slack of an equality, and so must be zero."""
        row = variable - self.width
        return row >= 0 and self.program.rows[row].sense is Sense.EQUAL

    @property
    def values(self) -> list[fmpz_poly]:
        return self.column(self.width)

    @property
    def losses(self) -> list[fmpz_poly]:
        """What the objective loses for each unit of a nonbasic variable, times the determinant."""
        return self.row(self.height)

    def entry(self, row: int, column: int) -> fmpz_poly:
        return self._whole_column(column)[row]

    def column(self, column: int) -> list[fmpz_poly]:
        return self._whole_column(column)[:-1]

    def row(self, row: int) -> list[fmpz_poly]:
        if row not in self._rows:
            weights = fmpz_mat(self._inverse.transposed().times(self._unit(row))).transpose()
            products = {p: layer.transpose() * weights for p, layer in self._layers.items()}
            entries = [
                _polynomial({0: weights}, variable - self.width)
                if variable >= self.width
                else _polynomial(products, variable)
                for variable in self.nonbasic
            ]
            self._rows[row] = [_shifted(entry, -self._origin) for entry in entries]
        return self._rows[row]

    def pivot(self, row: int, column: int) -> None:
        at_origin = [entry(self._origin) for entry in self._whole_column(column)]
        self.determinant = self.entry(row, column)
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        if at_origin[row]:
            pivot = _shifted(self.determinant, self._origin)
            self._inverse = self._inverse.exchanged(row, at_origin, self._higher_layers(), pivot)
        else:
            self._expand_about(next(x for x in count(self._origin) if self.determinant(x)))
        self._rows, self._columns = {}, {}

    def _expand_about(self, origin: int) -> None:
        """Work in powers of t − origin from here on. The basis must not be singular there."""
        size, self._origin = self.height + 1, origin
        first = {position: _shifted(entry, origin) for position, entry in self._first.items()}
        self._layers = layers_of(first, size, self.width + 1)
        basis = self._layers[0] * self._basic_columns()
        for i, variable in enumerate([*self.basic, self.width + self.height]):
            if variable >= self.width:
                basis[variable - self.width, i] = 1
        changed = [i for i, variable in enumerate(self.basic) if variable != self.width + i]
        determinant = _shifted(self.determinant, origin)
        self._inverse = Inverse.of(determinant, basis, self._higher_layers(), changed)

    def _basic_columns(self) -> fmpz_mat:
        """A layer times this matrix is the basis's layer, without the slacks."""
        none = self.width + 1
        return choice(none, [*(x if x < self.width else none for x in self.basic), none])

    def _higher_layers(self) -> Layers:
        basic = self._basic_columns()
        layers = {power: layer * basic for power, layer in self._layers.items() if power}
        return {power: layer for power, layer in layers.items() if not layer.is_zero()}

    def _unit(self, row: int) -> Layers:
        return {0: choice(self.height + 1, [row])}

    def _whole_column(self, column: int) -> list[fmpz_poly]:
        """A column of the tableau, with the objective's entry last."""
        if column not in self._columns:
            if column < self.width <= self.nonbasic[column]:
                first = self._unit(self.nonbasic[column] - self.width)
            else:
                unit = choice(self.width + 1, [[*self.nonbasic, self.width][column]])
                first = {power: layer * unit for power, layer in self._layers.items()}
            entries = zip(*self._inverse.times(first), strict=True)
            self._columns[column] = [_shifted(fmpz_poly(list(x)), -self._origin) for x in entries]
        return self._columns[column]


def _polynomial(layers: Layers, row: int) -> fmpz_poly:
    """Σ tᵖ·(the polynomial whose coefficients are this row of layer p)."""
    total = fmpz_poly()
    for power, layer in layers.items():
        total += fmpz_poly([layer[row, k] for k in range(layer.ncols())]).left_shift(power)
    return total


def _shifted(polynomial: fmpz_poly, by: int) -> fmpz_poly:
    return polynomial(fmpz_poly([by, 1])) if by else polynomial


def _cleared(
    line: Mapping[int, RationalFunction], sign: int, inside: fmpq
) -> tuple[fmpz_poly, _Line]:
    """A common denominator that has the given sign, and the line times it."""
    scale = least_common_multiple(entry.denominator for entry in line.values())
    scale *= int(sign) * sign_at(scale, inside)
    if scale == UNIT:
        return scale, {j: entry.numerator for j, entry in line.items()}
    return scale, {j: entry.numerator * (scale // entry.denominator) for j, entry in line.items()}
