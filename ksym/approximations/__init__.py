"""Approximate formulas for K: the catalogue, certified error bounds, and fitting."""
