"""Invented daily courses of traction power, solar power and prices, by quarter-hour."""

from dataclasses import dataclass

import numpy as np

Powers = dict[str, np.ndarray]  # by key of the case; the first axis is time, the last the area

ERRORS = {"motoring_mw": 0.08, "braking_mw": 0.2, "available_mw": 0.25}


def net_load_mw(powers: Powers) -> np.ndarray:
    return powers["motoring_mw"] - powers["braking_mw"] - powers["available_mw"]


@dataclass
class Profiles:
    random: np.random.RandomState
    clock_h: np.ndarray  # the time of day, over whole hours

    def forecast(self, size_mw: np.ndarray, has_solar: np.ndarray) -> Powers:
        daily = (
            0.45
            + 0.55 * self._bump(13, 7.5)
            + 0.45 * self._bump(7.5, 1.6)
            + 0.35 * self._bump(17.5, 1.8)
        )
        traction_mw = daily[:, None] * size_mw
        sun = 0.1 + self._bump(13, 3.5)
        return {
            "motoring_mw": traction_mw * self._clock_face(0.2, len(size_mw)),
            "braking_mw": 0.17 * traction_mw * self._clock_face(0.6, len(size_mw)),
            "available_mw": sun[:, None] * self.random.uniform(4, 15, len(size_mw)) * has_solar,
        }

    def outcomes(self, forecast: Powers, count: int) -> Powers:
        """Ways in which the forecast may turn out, as [time, outcome, area]."""
        return {
            key: mw[:, None] * (1 + ERRORS[key] * self._drift((len(mw), count, mw.shape[1])))
            for key, mw in forecast.items()
        }

    def prices(self, base: float) -> np.ndarray:
        """Dear mornings and evenings, and a cheap midday."""
        shape = 45 * self._bump(8, 2) + 65 * self._bump(19, 2.2) - 70 * self._bump(13.5, 2.5)
        return base + shape + 9 * self.random.standard_normal(len(self.clock_h))

    def _bump(self, centre_h: float, width_h: float) -> np.ndarray:
        return np.exp(-((((self.clock_h - centre_h + 12) % 24 - 12) / width_h) ** 2))

    def _clock_face(self, depth: float, areas: int) -> np.ndarray:
        """Factors that repeat every hour, as a regular timetable does."""
        hour = self.random.uniform(-1, 1, (4, areas))
        return 1 + depth * np.tile(hour, (len(self.clock_h) // 4, 1))

    def _drift(self, shape: tuple[int, ...]) -> np.ndarray:
        """Noise of unit variance that is correlated in time."""
        noise = self.random.standard_normal(shape)
        for t in range(1, shape[0]):
            noise[t] = 0.7 * noise[t - 1] + 0.71 * noise[t]
        return noise.clip(-2.5, 2.5)
