"""How railwatt's time and memory depend on threads and on the size of a case."""

from dataclasses import replace

from bench import page, timing
from bench.cases import Recipe
from bench.program import METHODS
from bench.suite import Suite

BASE = Recipe(areas=20, horizon=16, scenarios=16, seed=7)
LARGE = Recipe(areas=200, horizon=96, scenarios=100, seed=8)


def threads(suite: Suite) -> str:
    """two threads over one"""
    rows = []
    for recipe in (Recipe(9, 16, 8), Recipe(12, 16, 20), Recipe(50, 16, 32), Recipe(200, 16, 16)):
        instance = suite.instance(recipe)
        by_one, by_two = (timing.cold_by_both(instance, count) for count in (1, 2))
        for method in METHODS:
            one, two = by_one[method].seconds, by_two[method].seconds
            times = map(page.duration, (one, two))
            rows.append((instance.size, f"`{method}`", *times, f"{one / two:.2f}"))
    return page.table(("Size", "Method", "One thread", "Two threads", "Ratio"), rows)


def growth(suite: Suite) -> str:
    """ten times the areas, the stages and the scenarios"""
    recipes = {
        "base": BASE,
        "areas × 10": replace(BASE, areas=10 * BASE.areas),
        "stages × 10": replace(BASE, horizon=10 * BASE.horizon),
        "scenarios × 10": replace(BASE, scenarios=10 * BASE.scenarios),
    }
    instances = {name: suite.instance(recipe) for name, recipe in recipes.items()}
    timings = {name: timing.cold_by_both(instance) for name, instance in instances.items()}
    idle_mb = timing.cold(suite.instance(Recipe(1, 2, 1)), "areas").peak_mb

    def cells(name: str, method: str) -> page.Row:
        grown, base = timings[name][method], timings["base"][method]
        figures = [
            (page.duration(grown.seconds), grown.seconds / base.seconds),
            (f"{grown.iterations:,}", grown.iterations / base.iterations),
            (page.duration(grown.iteration_s), grown.iteration_s / base.iteration_s),
            (
                f"{grown.peak_mb:,.0f} MB",
                (grown.peak_mb - idle_mb) / max(base.peak_mb - idle_mb, 1),
            ),
        ]
        shown = (text if name == "base" else f"{text} (× {times:.1f})" for text, times in figures)
        return f"`{method}`", name, instances[name].size, *shown

    header = "Method", "Case", "Size", "Time", "Iterations", "Time an iteration", "Peak memory"
    rows = [cells(name, method) for method in METHODS for name in recipes]
    note = f"The factors of memory leave out the {idle_mb:.0f} MB that the least case takes.\n"
    return "\n".join([page.table(header, rows), note])


def large(suite: Suite) -> str:
    """200 areas with 96 stages and 100 scenarios"""
    instance = suite.instance(LARGE)
    size = instance.size
    rows = [
        (f"`{method}`", size, page.duration(t.seconds), f"{t.iterations:,}", f"{t.peak_mb:,.0f} MB")
        for method, t in timing.cold_by_both(instance).items()
    ]
    return page.table(("Method", "Size", "Time", "Iterations", "Peak memory"), rows)


def few_scenarios(suite: Suite) -> str:
    """one to eight scenarios, on one thread"""
    instances = [suite.instance(Recipe(areas=50, scenarios=count)) for count in (1, 2, 4, 8)]
    timings = [{m: timing.cold(instance, m, threads=1) for m in METHODS} for instance in instances]
    rows = [
        (
            f"`{method}`",
            instance.size,
            page.duration(by[method].seconds),
            page.duration(by[method].iteration_s),
            f"{by[method].iteration_s / timings[-1][method].iteration_s:.0%}",
        )
        for method in METHODS
        for instance, by in zip(instances, timings, strict=True)
    ]
    return page.table(("Method", "Size", "Time", "Time an iteration", "Of eight scenarios"), rows)
