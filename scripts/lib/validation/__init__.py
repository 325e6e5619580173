"""Reproduces the benchmarks of Mignone et al. (2024), and compares with their values."""
