"""Seeded random cases. Each must end in a dispatch within the limits, or in a clear refusal."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench import program
from bench.cases import Draft, Recipe
from bench.cases.troubles import TROUBLES, make_slip
from bench.cases.variations import VARIATIONS, Random
from bench.reference.case import Case
from bench.reference.results import Ran, Solved
from bench.reference.verdict import plan_faults


@dataclass
class Trial:
    seed: int
    story: str  # the method, the size and the changes
    ending: str  # the status of the first instant's plan, or "refused"
    faults: list[str]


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


def draw_case(random: Random, seed: int) -> tuple[Draft, str]:
    """Every third seed is overloaded or at odds with its schedule, and may have more trouble."""
    recipe = draw_recipe(random, seed)
    changes = [change for change in VARIATIONS if random.random() < 0.15]
    if seed % 3 == 0:
        first = TROUBLES[random.integers(4)]
        changes += [trouble for trouble in TROUBLES if trouble is first or random.random() < 0.2]
    draft = recipe.draft()
    for change in changes:
        change(draft, random)
    return draft, ", ".join([recipe.size, *(change.__name__ for change in changes)])


def try_seed(seed: int, folder: Path) -> Trial:
    """Leaves the case and its results in `folder`."""
    random = np.random.default_rng(seed)
    draft, story = draw_case(random, seed)
    method = program.METHODS[random.integers(2)]
    if seed % 3 == 1 and random.random() < 0.1:
        word = make_slip(draft, random)
        return Trial(
            seed, f"a slip in {word}", "refused", _refusal_faults(draft.write(folder), word)
        )

    case, story = Case(draft.write(folder)), f"{method}, {story}"
    limit = ["--max-iterations", random.choice([1, 20, 100])] if random.random() < 0.2 else []
    for command, flags in ("solve", []), ("run", limit):
        out = folder / command
        done = program.run(command, folder, "--out", out, "--method", method, "--threads=1", *flags)
        if done.code not in (0, 3):
            return Trial(seed, story, "failed", [f"{command} exits {done.code}: {done.stderr}"])
    solved, ran = Solved(case, folder / "solve"), Ran(case, folder / "run")
    run = " ".join(map(str, ["run", *limit]))
    faults = plan_faults(solved) + [f"{run}: {fault}" for fault in ran.faults()]
    return Trial(seed, story, solved.result["status"], faults)


def _refusal_faults(folder: Path, word: str) -> list[str]:
    done = program.run("run", folder, "--out", folder / "run")
    clear = done.code == 2 and word in done.stderr and not (folder / "run").exists()
    return [] if clear else [f"no clear refusal; exit code {done.code}: {done.stderr}"]
