"""Bounds on what a regression says."""
