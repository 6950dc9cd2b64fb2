"""Estimates that assume no distribution."""
