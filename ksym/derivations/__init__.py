"""Derivations as data: each step is a statement, its reason, and the check that it passed."""
