"""Estimates that outliers hardly move."""
