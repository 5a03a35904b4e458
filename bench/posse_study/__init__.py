"""Benchmarks and scaling studies for Posse."""
