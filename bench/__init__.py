"""Benchmarks and cross-checks of railwatt. The commands are ./dev bench and ./dev stress."""
