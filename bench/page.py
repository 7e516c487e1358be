"""Markdown for docs/benchmarks.md. What stands between a part's two marks is that part's."""

from collections.abc import Iterable, Sequence
from pathlib import Path

Row = Sequence[object]


def rounded(value: float) -> str:
    """At least two significant digits, without an exponent."""
    return (
        f"{value:,.0f}" if value >= 9.95 else f"{value:.1f}" if value >= 0.995 else f"{value:.2f}"
    )


def scientific(value: float) -> str:
    """One digit and its exponent, as in 1e-4."""
    return f"{value:.0e}".replace("e-0", "e-")


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 0.9995 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{rounded(seconds * scale)} {unit}"


def table(header: Row, rows: Iterable[Row]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def around(page: Path, part: str) -> tuple[str, str]:
    """The page up to the part's section, and from its end on."""
    begin, end = f"<!-- bench {part} -->\n", f"<!-- end {part} -->\n"
    before, _, rest = page.read_text(encoding="utf-8").partition(begin)
    if end not in rest:
        raise ValueError(f"{page} lacks the marks {begin.strip()} and {end.strip()}")
    return before + begin, rest[rest.index(end) :]


def rewrite(page: Path, part: str, text: str) -> None:
    before, after = around(page, part)
    page.write_text(f"{before}\n{text}\n{after}", encoding="utf-8")
