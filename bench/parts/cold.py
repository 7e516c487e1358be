"""One instant from a cold start, by railwatt and by the peers."""

from dataclasses import dataclass
from statistics import geometric_mean

from bench import contest, page, plot, program, timing
from bench.cases import Recipe
from bench.cases.examples import Example
from bench.peers import PEERS, Piqp
from bench.program import METHODS
from bench.suite import Instance, Source, Suite

PIQP_LIMIT_S = 300.0
HOURS = (3, 7, 12, 18)
SWISS = program.ROOT / "data" / "swiss" / "case.toml"
GERMAN = "cases/germany/plain.toml"
TOPOLOGY = "data/grids/swiss_lines.csv"


@dataclass
class Race:
    name: str
    size: str
    ours: dict[str, timing.Timing]
    piqp: contest.Score

    @classmethod
    def hold(cls, name: str, instance: Instance) -> "Race":
        ours = {method: timing.cold(instance, method) for method in METHODS}
        return cls(name, instance.size, ours, contest.cold(Piqp, instance, PIQP_LIMIT_S))

    def over_piqp(self, method: str) -> float:
        return self.piqp.times(self.ours[method].seconds)

    def cells(self) -> list[str]:
        ours = [f"{page.duration(t.seconds)}, {t.iterations:,} it" for t in self.ours.values()]
        ratios = [page.rounded(self.over_piqp(method)) for method in METHODS]
        return [self.name, self.size, *ours, f"{self.piqp} at {self.piqp.setting}", *ratios]

    def points(self) -> dict[str, plot.Point]:
        ours = {f"railwatt, {method}": (t.seconds, True) for method, t in self.ours.items()}
        return ours | {Piqp.label(): (self.piqp.seconds, self.piqp.passed)}


def fresh_seeds(seed: int) -> dict[str, Source]:
    def at(time: str) -> str:
        return f"2024-05-12T{time}:00+02:00"

    return {
        "9 areas": Recipe(9, 16, 20, seed, start=at("06:00")),
        "12 areas, negative prices": Recipe(12, 16, 20, seed + 1, start=at("11:45"), price=20),
        "20 areas in a chain": Recipe(20, 16, 16, seed + 2, start=at("16:30"), chain=True),
        "35 areas": Recipe(35, 16, 16, seed + 3, start=at("21:00")),
        "70 areas": Recipe(70, 16, 12, seed + 4, start=at("17:15")),
    }


def typical(suite: Suite) -> str:
    """cold solves of fresh seeds and of the examples against PIQP, with the plot"""
    groups = {f"Fresh seeds from {suite.seed}": fresh_seeds(suite.seed)}
    for name, case_file in ("Swiss", SWISS), ("German", suite.outside_file(GERMAN)):
        if case_file:
            hours = HOURS[:1] if suite.quick else HOURS
            groups[f"{name} example"] = {f"{name}, {h:02}:00": Example(case_file, h) for h in hours}
    races = {
        group: [Race.hold(name, suite.instance(source)) for name, source in sources.items()]
        for group, sources in groups.items()
    }
    races["All"] = every = [race for group in races.values() for race in group]
    plot.draw({race.name: race.points() for race in every}, suite.pictures / "benchmarks.png")

    means = page.table(
        ["Geometric mean over", "Cases", *(f"PIQP / `{method}`" for method in METHODS)],
        ([name, len(group), *(_mean(group, m) for m in METHODS)] for name, group in races.items()),
    )
    picture = "![The times of the table on a logarithmic axis](benchmarks.png)\n"
    return "\n".join([means, _table(every), picture])


def peers(suite: Suite) -> str:
    """one cold solve by PIQP, Clarabel, HiGHS and OSQP"""
    instance = suite.instance(fresh_seeds(suite.seed)["9 areas"])
    ours_s = timing.cold(instance, "areas").seconds
    rows = [(f"railwatt, {instance.size}", "default", page.duration(ours_s), "")]
    for peer in PEERS.values():
        score = contest.cold(peer, instance, suite.limit_s)
        ratio = page.rounded(score.times(ours_s))
        rows.append(
            (peer.label(), score.setting, str(score), ratio if score.passed else f"> {ratio}")
        )
    return page.table(("Solver", "Tolerance", "Time", "Over railwatt's"), rows)


def large_grids(suite: Suite) -> str:
    """200 areas against PIQP, and a real topology"""
    tables = [_table([Race.hold("200 areas", suite.instance(Recipe(200, 16, 8, suite.seed)))])]
    if lines := suite.outside_file(TOPOLOGY):
        instance = suite.instance(Recipe(scenarios=8, seed=suite.seed, lines_file=lines))
        rows = [
            (f"`{method}`", instance.size, page.duration(t.seconds), f"{t.iterations:,}")
            for method, t in timing.cold_by_both(instance).items()
        ]
        tables.append(page.table(("Swiss topology by", "Size", "Time", "Iterations"), rows))
    return "\n".join(tables)


def _mean(races: list[Race], method: str) -> str:
    return page.rounded(geometric_mean(race.over_piqp(method) for race in races))


def _table(races: list[Race]) -> str:
    solvers = [*(f"`{method}`" for method in METHODS), Piqp.label()]
    header = ["Case", "Size", *solvers, *(f"PIQP / `{method}`" for method in METHODS)]
    return page.table(header, (race.cells() for race in races))
