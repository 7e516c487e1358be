"""One instant from a cold start, by railwatt and by the peers."""

from dataclasses import dataclass, replace
from statistics import geometric_mean

from bench import contest, page, plot, timing
from bench.cases import CASES
from bench.peers import PEERS, Peer, Piqp
from bench.program import METHODS
from bench.suite import Instance, Suite

SMALLEST, LARGEST = "tiny3", "mesh200"
TARGETS_OVER_PIQP = {"central": 25, "areas": 15}
TARGET_OF_SLOWEST = 5
PIQP_LIMIT_S = 300.0


@dataclass
class Race:
    name: str
    size: str
    ours: dict[str, timing.Timing]
    peers: dict[type[Peer], contest.Score]

    @classmethod
    def hold(cls, name: str, instance: Instance) -> "Race":
        ours = {method: timing.cold(instance, method) for method in METHODS}
        piqp = contest.cold(Piqp, instance, PIQP_LIMIT_S)
        return cls(name, instance.recipe.size, ours, {Piqp: piqp})

    def over_piqp(self, method: str) -> float:
        return self.peers[Piqp].times(self.ours[method].seconds)

    def over_best(self, method: str) -> float:
        return min(score.times(self.ours[method].seconds) for score in self.peers.values())

    def cells(self, peers: list[type[Peer]]) -> list[str]:
        ours = [f"{page.duration(t.seconds)}, {t.iterations:,} it" for t in self.ours.values()]
        scores = [self.peers.get(peer) for peer in peers]
        theirs = [f"{score} at {score.tolerance:.0e}" if score else "not run" for score in scores]
        ratios = [page.rounded(self.over_piqp(method)) for method in METHODS]
        return [self.name, self.size, *ours, *(t.replace("e-0", "e-") for t in theirs), *ratios]

    def points(self) -> dict[str, plot.Point]:
        ours = {f"railwatt, {method}": (t.seconds, True) for method, t in self.ours.items()}
        return ours | {peer.label(): (s.seconds, s.passed) for peer, s in self.peers.items()}


def against_peers(suite: Suite) -> str:
    """cold solves against PIQP, Clarabel, HiGHS and OSQP, with the plot"""
    races: list[Race] = []
    for name, recipe in CASES.items():
        instance = suite.instance(recipe)
        race = Race.hold(name, instance)
        limit_s = max(suite.limit_s, race.peers[Piqp].seconds)
        for peer in PEERS.values():
            if peer is not Piqp and (name != LARGEST or races[-1].peers[peer].passed):
                race.peers[peer] = contest.cold(peer, instance, limit_s)
        races.append(race)
    plot.draw({f"{r.name}\n{r.size}": r.points() for r in races}, suite.pictures / "benchmarks.png")

    counted = [race for race in races if race.name != SMALLEST]
    ratio, name, method = min((r.over_best(m), r.name, m) for r in counted for m in METHODS)
    slowest = f"The least lead over the best peer: `{method}` on {name}", ratio, TARGET_OF_SLOWEST
    summary = page.targets(*_means_over_piqp(counted), slowest)
    picture = "![The times of the table on a logarithmic axis](benchmarks.png)\n"
    return "\n".join([summary, _table(races, list(PEERS.values())), picture])


def on_fresh_seeds(suite: Suite) -> str:
    """the same shapes from new seeds, against PIQP"""
    names = [name for name in CASES if name not in (SMALLEST, LARGEST)]
    races = [
        Race.hold(f"{name}, seed {seed}", suite.instance(replace(CASES[name], seed=seed)))
        for seed, name in enumerate(names, suite.seed)
    ]
    return "\n".join([page.targets(*_means_over_piqp(races)), _table(races, [Piqp])])


def _means_over_piqp(races: list[Race]) -> list[tuple[str, float, float]]:
    return [
        (f"`{m}` over PIQP, geometric mean", geometric_mean(r.over_piqp(m) for r in races), aim)
        for m, aim in TARGETS_OVER_PIQP.items()
    ]


def _table(races: list[Race], peers: list[type[Peer]]) -> str:
    solvers = [f"`{method}`" for method in METHODS] + [peer.label() for peer in peers]
    header = ["Case", "Size", *solvers, *(f"PIQP / `{method}`" for method in METHODS)]
    return page.table(header, (race.cells(peers) for race in races))
