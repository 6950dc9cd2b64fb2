"""Batched Newton steps, roots, quadrature and random streams."""
