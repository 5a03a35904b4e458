"""Scaling studies, and comparisons of Posse with other solvers."""
