"""Density proportional to (1 + t + t ** 2) * exp(-rate * t)."""

from wearout.distributions.families.bmoppe import Bmoppe

FAMILY = Bmoppe("sujatha", "Sujatha", (1.0, 0.5, 2.0))
