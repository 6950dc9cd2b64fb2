"""Intervals, and the simulations behind them."""
