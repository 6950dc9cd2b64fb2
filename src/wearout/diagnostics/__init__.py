"""Residuals, influence and checks of shape."""
