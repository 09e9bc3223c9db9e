"""Checking somebody else's K: probes, one adapter for each kind of target, diagnosis and the report."""
