"""The IF transportation problem (Aggarwal and Gupta, 2014).

A "line" is a row or a column of the table. A "loop" is the closed path of cells round which one
pivot moves an amount. "Prices" are crisp costs that order the plans as the ranks of their IF totals
do. With prices a plan is proved `optimal`; without, it is only `stationary`.
"""

from __future__ import annotations

from exactif import watch
from exactif.errors import InputError
from exactif.exact.settings import Settings
from exactif.methods.request import Request
from exactif.methods.transport import proved
from exactif.methods.transport.options import posed
from exactif.methods.transport.prices import Obstacle, Prices, find_prices
from exactif.methods.transport.run import Run
from exactif.methods.transport.stationary import stationary
from exactif.model.model import Model
from exactif.model.transport import TransportTable
from exactif.results.transport import TransportSolution


def solve(table: TransportTable, request: Request) -> TransportSolution:
    """The plan whose total ranks best, by the index in the request's settings."""
    run = Run(table, request)
    try:
        run.show(run.working.table())
        if answer := proved.infeasible(run):
            return answer
        prices = find_prices(run.problem)
        if isinstance(prices, Obstacle):
            return stationary(run, prices)
        return proved.optimal(run, prices)
    except watch.STOPS as stop:
        return run.stopped(stop)


def crisp_model(table: TransportTable, settings: Settings, has_plan: bool) -> Model:
    """The model that the proof of an optimal plan, or of there being none, is about."""
    problem = posed(table, settings)
    prices = find_prices(problem) if has_plan else Prices.free(problem)
    if isinstance(prices, Obstacle):
        raise InputError(prices.value)
    return prices.model(problem)
