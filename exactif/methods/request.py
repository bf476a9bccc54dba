"""What is asked of a method, besides the model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from exactif.exact.scalars import Scalar
from exactif.exact.settings import Setting, Settings
from exactif.lazy import dataclass
from exactif.methods.engine import Engine
from exactif.model.model import Model
from exactif.model.parts import Parameter


@dataclass(frozen=True)
class Request:
    """The options of one run. `Method.request` makes it, and refuses an undeclared option."""

    declared: Mapping[str, Setting] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)
    """The values that the user gave."""
    sweep: str | None = None
    """The option to treat as a parameter."""
    steps: bool = False
    reference: Mapping[str, Scalar] = field(default_factory=dict)
    """The first point of `at`, for a method that needs values for the model's symbols."""
    listed: frozenset[str] = frozenset()
    """The symbols to which `at` gives several values, and which therefore cannot be held."""
    fixed: Mapping[str, Scalar] = field(default_factory=dict)
    """The values that were put in for an integer model's symbols, before the method saw it."""
    engine: Engine = field(default_factory=Engine)
    """Solves, or under `check` verifies, every crisp model on which the answer rests."""

    def option(self, name: str) -> Any:
        """The user's value for a declared option, checked, or else its default."""
        return self.declared[name].read(self.settings)

    def parameters(self, model: Model) -> tuple[Parameter, ...]:
        """What the answer is a function of: the model's parameters, and the swept option."""
        if self.sweep:
            return model.and_parameter(self.sweep, *self.declared[self.sweep].ends).parameters
        return model.parameters
