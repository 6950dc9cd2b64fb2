"""Bounds and tests for repairable systems."""
