"""The hardware that a figure was measured on."""

import os
import platform
import re
from pathlib import Path

VECTOR_UNITS = {"avx512f": "AVX-512", "avx2": "AVX2", "asimd": "NEON"}


def describe() -> str:
    """For example "Intel Xeon Processor @ 2.00GHz, 2 cores, AVX-512, 24 GiB"."""
    info = Path("/proc/cpuinfo").read_text()
    model = re.search(r"^model name\s*: (.*)", info, re.MULTILINE)
    name = re.sub(r"\((R|TM)\)", "", model[1]) if model else platform.machine()
    vectors = [unit for flag, unit in VECTOR_UNITS.items() if flag in info.split()]
    memory_gib = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    cores = f"{len(os.sched_getaffinity(0))} cores"
    return ", ".join([name, cores, *vectors[:1], f"{memory_gib:.0f} GiB"])
