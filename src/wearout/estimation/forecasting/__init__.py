"""Forecasts of a short series: grey models, and the baselines that they have to beat."""
