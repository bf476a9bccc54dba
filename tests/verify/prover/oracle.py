"""Evaluates a statement at one rational point, with numbers all the way.

It uses the plain evaluator and the indices' numerical path, and nothing of the prover.
"""

import warnings

import sympy

from exactif import IFNumber, InputError, LocationForm, UndecidedError
from exactif.exact.scalars import is_scalar, public, scalar, symbol, symbol_name
from exactif.exact.settings import setting_name
from exactif.indices import registry
from exactif.numbers.if_number import if_number
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.expressions.spellings import fuzzy_number
from exactif.read.text.syntax import Group, Held, Name, Operation


def truth_at(statement, point, notes=()):
    """True or False; None where an assumption fails or the oracle has no value."""
    oracle = Oracle(statement, point, notes)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if any(oracle.value(each.tree) == sympy.false for each in statement.assumptions):
                return None
            value = oracle.value(statement.claim.tree)
    except (InputError, UndecidedError, ZeroDivisionError, NotImplementedError):
        return None
    return bool(value) if value in (sympy.true, sympy.false) else None


class Oracle(Evaluator):
    def __init__(self, statement, point, notes):
        super().__init__(statement.claim.source, lenient=statement.lenient, names=dict(point))
        self.statement, self.notes, self.point = statement, notes, point

    def value(self, node):
        return node.value if isinstance(node, Held) else super().value(node)

    def name(self, name):
        name = symbol_name(name)
        if name not in self.names and name in self.statement.definitions:
            return self.value(self.statement.definitions[name].body.tree)
        return super().name(name)

    def within(self, names, node):
        outer, self.names = self.names, {**self.names, **names}
        try:
            return self.value(node)
        finally:
            self.names = outer

    def group(self, node):
        outer, self.names = self.names, {**self.names, "r": symbol("r")}
        try:
            return fuzzy_number(self._segments(node), self.lenient)
        finally:
            self.names = outer

    def power(self, base, exponent):
        if base == 0 and exponent == 0:
            raise ZeroDivisionError
        return super().power(base, exponent)

    def compare(self, left, relation, right):
        if is_scalar(left) and is_scalar(right):
            return super().compare(scalar(public(left - right).expand()), relation, 0)
        left, right = (
            x if isinstance(x, LocationForm) else LocationForm.of(x) for x in (left, right)
        )
        return sympy.S((left == right) == (relation == "="))

    def call(self, node):
        name, arguments = node.name, node.arguments
        if definition := self.statement.definitions.get(name):
            if isinstance(definition.body.tree, Held):
                return self.rank(definition.body.tree.value, 0, arguments)
            values = map(self.value, arguments)
            return self.within(
                dict(zip(definition.parameters, values, strict=True)), definition.body.tree
            )
        if registry.built_in(name) or name in ("centroid_x", "centroid_y"):
            index = registry.unset("centroid" if name.startswith("centroid") else name)
            return self.rank(index, int(name == "centroid_y"), arguments)
        if name == "piecewise":
            for position in range(0, len(arguments), 2):
                piece, *test = arguments[position : position + 2]
                if not test or self.value(test[0]) == sympy.true:
                    return self.value(piece)
            raise ZeroDivisionError
        if name == "integral":
            return self.integral(*arguments)
        if name in ("membership", "non_membership", "hesitancy"):
            number, x = map(self.value, arguments)
            return scalar(getattr(if_number(number), name)(x))
        if name == "location_form":
            return LocationForm.of(self.value(arguments[0]))
        if name == "at_level":
            form, level = map(self.value, arguments)
            return (form if isinstance(form, LocationForm) else LocationForm.of(form)).at(level)
        if name == "integer":
            return sympy.S(self.value(arguments[0]).q == 1)
        return super().call(node)

    def integral(self, integrand, variable, low, high):
        x = sympy.Dummy()
        function = public(self.within({symbol_name(variable.name): x}, integrand))
        if not function.is_polynomial(x):
            raise NotImplementedError
        primitive = sympy.Poly(function, x).integrate().as_expr()
        low, high = (primitive.subs(x, public(self.value(end))) for end in (low, high))
        return scalar(high - low)

    def rank(self, index, part, arguments):
        options = {
            k: self.value(x.tree) for k, x in self.statement.options.items() if k in index.keys
        }
        for key in index.keys:
            if any(note.startswith(f"The option {key} of {index.name} ") for note in self.notes):
                options[key] = self.point[symbol_name(key)]
        points = []
        for node in arguments:
            if isinstance(node, Operation) and node.operators == ("=",):
                key, value = node.operands
                assert isinstance(key, Name)
                level = {"r": symbol("r")} if key.name == "f" else {}
                options[setting_name(key.name)] = self.within(level, value)
            else:
                points.append(node)
        number = self.value(points[0] if len(points) == 1 else Group(0, (tuple(points),)))
        number = number if isinstance(number, IFNumber) else if_number(number)
        return index.with_options(options).key(number)[part]
