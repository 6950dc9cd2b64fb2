"""Density proportional to (1 + t) * exp(-rate * t)."""

from wearout.distributions.families.bmoppe import Bmoppe

FAMILY = Bmoppe("lindley", "Lindley", (1.0, 1.0))
