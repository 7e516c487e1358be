"""Runs the railwatt program: the one that RAILWATT names, or else build/railwatt."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"  # public data that is no part of the repository
METHODS = ("areas", "central")


@dataclass(frozen=True)
class Finished:
    code: int
    stdout: str
    stderr: str
    wall_s: float
    peak_mb: float


def path() -> Path:
    return Path(os.environ.get("RAILWATT", ROOT / "build" / "railwatt")).resolve()


def run(*arguments: object) -> Finished:
    """GNU time measures the memory, because a child of this process would inherit its peak."""
    with tempfile.NamedTemporaryFile("r") as peak_kib:
        command = ["/usr/bin/time", "-q", "-f", "%M", "-o", peak_kib.name, path(), *arguments]
        began = time.perf_counter()
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        wall_s = time.perf_counter() - began
        peak_mb = int(peak_kib.read()) * 1024 / 1e6
    return Finished(done.returncode, done.stdout, done.stderr, wall_s, peak_mb)
