"""Definitions that take IF values apart, as in `f(<m, n>, <p, q>) = <m p, n q>`."""

from __future__ import annotations

from exactif.errors import InputError
from exactif.exact.scalars import symbol_name
from exactif.read.text.syntax import Call, Name, Node, children, with_children
from exactif.read.values.glossary import Definition, Glossary, Phrase, names_of_parameter

DEGREES = ("<mu>", "<nu>")
"""The functions that the two names of a pattern stand for. No text can spell them."""


def without_patterns(definition: Definition, glossary: Glossary) -> Definition:
    """The definition with the m and n of a pattern `<m, n>` as the degrees of one parameter."""
    degrees = {
        name: (function, parameter)
        for parameter in definition.parameters
        for name, function in zip(names_of_parameter(parameter), DEGREES, strict=False)
        if name != parameter
    }

    def replaced(node: Node) -> Node:
        if isinstance(node, Name) and symbol_name(node.name) in degrees:
            function, parameter = degrees[symbol_name(node.name)]
            return Call(node.start, function, (Name(node.start, parameter),))
        return with_children(node, list(map(replaced, children(node))))

    if not degrees:
        return definition
    tree = replaced(definition.body.tree)
    if reached := glossary.names_in(tree) & degrees.keys():
        raise InputError(
            f"{min(reached)} may be the name in a pattern or the statement's own, since the "
            "definition draws on another that has it; rename it in the pattern"
        )
    return Definition(definition.parameters, Phrase(definition.body.source, tree))
