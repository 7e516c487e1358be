"""The cases of one benchmark run, each written once and solved once by the reference."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from bench import program
from bench.cases import CASES, OPTIMA_EUR, Recipe
from bench.cases.examples import Example
from bench.reference.case import Case, Fan, Table
from bench.reference.costs import expected_cost_eur
from bench.reference.optimum import optimal_plan
from bench.reference.results import Solved
from bench.reference.subjects import losses
from bench.reference.terms import State

Source = Recipe | Example

KNOWN_OPTIMA_EUR: dict[Source, float] = {CASES[name]: eur for name, eur in OPTIMA_EUR.items()}
REFERENCE_TOLERANCE = 1e-6  # a hundredth of what is checked


class Instance:
    def __init__(self, source: Source, folder: Path) -> None:
        self.source = source
        self.folder = source.write(folder)
        self.case = Case(folder)
        self.state = State.initial(self.case)

    @property
    def size(self) -> str:
        return " × ".join(map(str, (len(self.case.all("area")), *self.fan.shape)))

    @cached_property
    def fan(self) -> Fan:
        if self.case.setting("scenarios", "file"):
            return Fan.issued(self.case, self.case.start)
        return self._solved.fan

    @cached_property
    def losses_mw(self) -> Table | None:
        """Where losses are supplied, those of railwatt's plan. A peer gets them as given loads."""
        return losses.held_mw(self._solved.audit) if losses.are_supplied(self.case) else None

    @cached_property
    def optimum_eur(self) -> float:
        return KNOWN_OPTIMA_EUR.get(self.source) or self._optimum_eur(self.losses_mw)

    def optimum_for(self, solved: Solved) -> float:
        """A plan that supplies its losses must be optimal with its own held."""
        if self.losses_mw is None:
            return self.optimum_eur
        same = solved.result["objective_eur"] == self._solved.result["objective_eur"]
        return self.optimum_eur if same else self._optimum_eur(losses.held_mw(solved.audit))

    def _optimum_eur(self, losses_mw: Table | None) -> float:
        return expected_cost_eur(optimal_plan(self.fan, self.state, REFERENCE_TOLERANCE, losses_mw))

    @cached_property
    def _solved(self) -> Solved:
        done = program.run("solve", self.folder, "--out", self.folder / "first")
        if done.code:
            raise RuntimeError(f"solve exits {done.code} on {self.source}: {done.stderr}")
        return Solved(self.case, self.folder / "first")


@dataclass
class Suite:
    scratch: Path
    pictures: Path  # the folder for plots
    shared: Path  # the folder of public data that is no part of the repository
    seed: int
    limit_s: float  # the least that a peer gets for one solve
    quick: bool  # shrinks every case, to try the benchmark itself
    _instances: dict[Source, Instance] = field(default_factory=dict)

    def instance(self, source: Source) -> Instance:
        if self.quick and isinstance(source, Recipe):
            source = replace(
                source,
                areas=2 + source.areas // 25,
                horizon=2 + source.horizon // 16,
                scenarios=1 + source.scenarios // 8,
                steps=min(source.steps, 5),
            )
        if source not in self._instances:
            folder = self.scratch / f"case{len(self._instances)}"
            self._instances[source] = Instance(source, folder)
        return self._instances[source]

    def outside_file(self, name: str) -> Path | None:
        """A quick run needs none."""
        path = self.shared / name
        if not self.quick and not path.exists():
            print(f"Left out, because it is missing: {path}\n")
        return path if path.exists() and not self.quick else None
