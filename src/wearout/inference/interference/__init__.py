"""Bounds on the chance that strength exceeds stress."""
