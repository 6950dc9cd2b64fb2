"""Bounds, tests and test plans for a failure rate."""
