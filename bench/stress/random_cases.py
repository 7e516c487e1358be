"""Seeded random cases. Each must end in a dispatch within the limits, or in a clear refusal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from bench import program
from bench.cases import Draft, Recipe
from bench.cases.features import FEATURES
from bench.cases.troubles import TROUBLES, make_slip
from bench.cases.variations import VARIATIONS, Random
from bench.reference.case import Case
from bench.reference.results import Ran, Solved
from bench.reference.verdict import last_step_faults, plan_faults

FEATURES_IN_A_CASE = 4  # on average


@dataclass
class Trial:
    seed: int
    story: str  # the method, the size and the changes
    ending: str  # the status of the first instant's plan, or "refused"
    faults: list[str]
    solve_s: float = 0  # of the first instant


def draw_recipe(random: Random, seed: int) -> Recipe:
    hour, minute = random.integers(24), 15 * random.integers(4)
    return Recipe(
        areas=int(random.integers(1, 13)),
        horizon=int(random.integers(2, 17)),
        scenarios=int(random.integers(1, 10)),
        seed=seed,
        steps=int(random.integers(1, 7)),
        start=f"2024-03-12T{hour:02}:{minute:02}:00+01:00",
        price=random.choice([-50, 20, 75, 75, 300]),
        chain=random.random() < 0.25,
        generated=random.random() < 0.25,
    )


def shrunk(recipe: Recipe, random: Random) -> Recipe:
    """Small enough for the reference's N−1 rows. Some begin as the day, month and year end."""
    start = f"2024-12-31T23{recipe.start[13:]}" if random.random() < 0.3 else recipe.start
    return replace(
        recipe,
        areas=1 + (recipe.areas - 1) * 2 // 3,
        horizon=2 + (recipe.horizon - 2) * 2 // 3,
        scenarios=(recipe.scenarios + 1) // 2,
        start=start,
    )


def draw_features(random: Random, features: Sequence[str]) -> list[str]:
    share = min(FEATURES_IN_A_CASE / len(features), 0.6)
    certain = random.choice(features)
    drawn = {name for name in features if random.random() < share or name == certain}
    return [name for name in FEATURES if name in drawn]


def draw_case(random: Random, seed: int, features: Sequence[str]) -> tuple[Draft, str]:
    """Every third seed is overloaded or at odds with its schedule, and may have more trouble."""
    recipe = draw_recipe(random, seed)
    changes = [change for change in VARIATIONS if random.random() < 0.15]
    if seed % 3 == 0:
        first = TROUBLES[random.integers(4)]
        changes += [trouble for trouble in TROUBLES if trouble is first or random.random() < 0.2]
    if features:
        recipe = shrunk(recipe, random)
        changes += [FEATURES[name] for name in draw_features(random, features)]
    draft = recipe.draft()
    for change in changes:
        change(draft, random)
    return draft, ", ".join([recipe.size, *(change.__name__ for change in changes)])


def try_seed(seed: int, folder: Path, features: Sequence[str] = ()) -> Trial:
    """Leaves the case and its results in `folder`. Without features it is of the paper's model."""
    random = np.random.default_rng(seed)
    draft, story = draw_case(random, seed, features)
    method = program.METHODS[random.integers(2)]
    if seed % 3 == 1 and random.random() < 0.1:
        word = make_slip(draft, random)
        return Trial(
            seed, f"a slip in {word}", "refused", _refusal_faults(draft.write(folder), word)
        )

    solver = ["--method", method]
    if "zones" in features and method == "areas" and "zone" not in draft["area"][0]:
        solver += ["--zones", random.choice(["each", "1", "2", "3"])]
    case, story = Case(draft.write(folder)), f"{' '.join(solver[1:])}, {story}"
    limit = ["--max-iterations", random.choice([1, 20, 100])] if random.random() < 0.2 else []
    for command, flags in ("solve", []), ("run", limit):
        out = folder / command
        done = program.run(command, folder, "--out", out, *solver, "--threads=1", *flags)
        if done.code not in (0, 3):
            return Trial(seed, story, "failed", [f"{command} exits {done.code}: {done.stderr}"])
    solved, ran = Solved(case, folder / "solve"), Ran(case, folder / "run")
    run = " ".join(map(str, ["run", *limit]))
    faults = plan_faults(solved) + [f"{run}: {fault}" for fault in ran.faults()]
    faults += last_step_faults(ran)
    return Trial(seed, story, solved.result["status"], faults, solved.result["solve_seconds"])


def _refusal_faults(folder: Path, word: str) -> list[str]:
    done = program.run("run", folder, "--out", folder / "run")
    clear = done.code == 2 and word in done.stderr and not (folder / "run").exists()
    return [] if clear else [f"no clear refusal; exit code {done.code}: {done.stderr}"]
