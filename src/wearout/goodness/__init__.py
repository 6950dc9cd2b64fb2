"""Distance tests and model ranking."""
