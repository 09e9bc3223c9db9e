"""Solvers generated from the derived determinant: certified digits, and a float64 path."""
