"""The cases of one benchmark run, each written once and solved once by the reference."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from bench.cases import CASES, OPTIMA_EUR, Recipe
from bench.reference.case import Case, Fan
from bench.reference.optimum import optimum_eur
from bench.reference.terms import State

KNOWN_OPTIMA_EUR = {CASES[name]: eur for name, eur in OPTIMA_EUR.items()}
REFERENCE_TOLERANCE = 1e-6  # a hundredth of what is checked


class Instance:
    def __init__(self, recipe: Recipe, folder: Path) -> None:
        self.recipe = recipe
        self.folder = recipe.write(folder)
        self.case = Case(folder)
        self.state = State.initial(self.case)

    @cached_property
    def fan(self) -> Fan:
        return Fan.issued(self.case, self.case.start)

    @cached_property
    def optimum_eur(self) -> float:
        known = KNOWN_OPTIMA_EUR.get(self.recipe)
        return optimum_eur(self.fan, self.state, REFERENCE_TOLERANCE) if known is None else known


@dataclass
class Suite:
    scratch: Path
    pictures: Path  # the folder for plots
    seed: int
    limit_s: float  # the least that a peer gets for one solve
    quick: bool  # shrinks every case, to try the benchmark itself
    _instances: dict[Recipe, Instance] = field(default_factory=dict)

    def instance(self, recipe: Recipe) -> Instance:
        if self.quick:
            recipe = replace(
                recipe,
                areas=2 + recipe.areas // 25,
                horizon=2 + recipe.horizon // 16,
                scenarios=1 + recipe.scenarios // 8,
                steps=min(recipe.steps, 5),
            )
        if recipe not in self._instances:
            folder = self.scratch / f"case{len(self._instances)}"
            self._instances[recipe] = Instance(recipe, folder)
        return self._instances[recipe]
