"""Estimators: maximum likelihood, rank regression and the nonparametric ones."""
