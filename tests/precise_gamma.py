"""Gamma tails from mpmath, for any shape."""

import mpmath


def log_outer_tail(shape, offset):
    """Beyond exp(offset) times the mean, on the side away from the mean."""
    shape, offset = mpmath.mpf(shape), mpmath.mpf(offset)
    point = shape * mpmath.exp(offset)
    if shape < 1000:
        limits = (0, point) if offset < 0 else (point, mpmath.inf)
        return mpmath.log(mpmath.gammainc(shape, *limits, regularized=True))

    # mpmath's own series does not converge at large shapes.
    def log_density(u):
        return shape * (mpmath.log(shape) + u - mpmath.exp(u)) - mpmath.loggamma(shape)

    step = mpmath.sign(offset) / max(mpmath.sqrt(shape), shape * abs(mpmath.expm1(offset)))
    edge = log_density(offset)
    area = mpmath.quad(
        lambda t: mpmath.exp(log_density(offset + step * t) - edge), [0, 3, 12, 60], method="gauss-legendre"
    )
    return edge + mpmath.log(area * abs(step))
