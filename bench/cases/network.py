"""132 kV networks: random ones, or those of a list of lines."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

VOLTAGE_KV = 132.0
REACTANCE_OHM_PER_KM = 0.13
RESISTANCE_OHM_PER_KM = 0.11


class Corridor(NamedTuple):
    start: int
    end: int
    length_km: float

    @property
    def susceptance_mw_per_rad(self) -> int:
        return round(VOLTAGE_KV**2 / (REACTANCE_OHM_PER_KM * self.length_km))

    @property
    def resistance_ohm(self) -> float:
        return round(RESISTANCE_OHM_PER_KM * self.length_km, 2)


def chain(random: np.random.RandomState, areas: int) -> list[Corridor]:
    return [Corridor(i, i + 1, random.uniform(30, 90)) for i in range(areas - 1)]


def mesh(random: np.random.RandomState, areas: int) -> list[Corridor]:
    """The shortest tree through random places, and a third as many lines that close cycles."""
    place_km = random.uniform(0, 1, (areas, 2)) * [1.5, 1.0] * 50 * np.sqrt(areas)
    distance_km = np.linalg.norm(place_km[:, None] - place_km[None], axis=2)
    pairs = shortest_tree(distance_km)
    for i in random.permutation(areas)[: areas // 3].tolist():
        near = np.argsort(distance_km[i])[1:6].tolist()
        if unlinked := [j for j in near if (i, j) not in pairs and (j, i) not in pairs]:
            pairs.append((i, unlinked[random.randint(len(unlinked))]))
    return [Corridor(i, j, max(15.0, 1.2 * distance_km[i, j])) for i, j in pairs]


def read_corridors(path: Path) -> list[Corridor]:
    """From a CSV file with the columns from, to and length_km."""
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    nodes = sorted({row[end] for row in rows for end in ("from", "to")})
    return [
        Corridor(nodes.index(row["from"]), nodes.index(row["to"]), float(row["length_km"]))
        for row in rows
    ]


def shortest_tree(distance: np.ndarray) -> list[tuple[int, int]]:
    """Prim's algorithm."""
    pairs = []
    joined = np.arange(len(distance)) == 0
    while not joined.all():
        outward = np.where(joined[:, None] & ~joined[None], distance, np.inf)
        i, j = divmod(int(outward.argmin()), len(distance))
        pairs.append((i, j))
        joined[j] = True
    return pairs


def flows_mw(corridors: list[Corridor], injection_mw: np.ndarray) -> np.ndarray:
    """The linearised flows [..., line] that balanced injections [..., area] cause."""
    incidence = np.zeros((len(corridors), injection_mw.shape[-1]))
    for row, corridor in zip(incidence, corridors, strict=True):
        row[[corridor.start, corridor.end]] = 1, -1
    by_angle = np.array([c.susceptance_mw_per_rad for c in corridors])[:, None] * incidence
    return injection_mw @ (by_angle @ np.linalg.pinv(incidence.T @ by_angle)).T
