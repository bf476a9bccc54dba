"""What an answer promises."""

from enum import Enum


class Word(str, Enum):
    """An enum whose members are strings and print as such, like `StrEnum` in Python 3.11."""

    def __str__(self) -> str:
        return self.value


class Status(Word):
    """How a solve ended. Optimal, infeasible, unbounded and unattained need a checked proof."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    UNATTAINED = "unattained"
    """Feasible points come as near the bound as one likes, and none reaches it."""
    STATIONARY = "stationary"
    """The method's own stopping rule holds, which proves nothing."""
    BOUNDED = "bounded"
    """A feasible point, and a proved bound on how much better the optimum can be."""
    UNDEFINED = "undefined"
    """A coefficient has a pole at this value of the parameter, so there is no model to solve."""
    UNDECIDED = "undecided"
