"""Density proportional to (1 + t ** 2) * exp(-rate * t)."""

from wearout.distributions.families.bmoppe import Bmoppe

FAMILY = Bmoppe("akash", "Akash", (1.0, 0.0, 2.0))
