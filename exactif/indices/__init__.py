"""Ranking indices as integral definitions, and the closed forms derived from them.

`registry.lookup` gives an `Index`. A `Deriver` turns its definition into a `ClosedForm` for one
number, by `integration.integrate`. An `IndexFormula` keeps that form for all numbers at once,
compiled for rationals. `derive.py` and `rank.py` build the results of the calls with those names.
"""
