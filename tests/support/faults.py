"""Means to plant a fault in the product, for a check to find."""

_fresh = iter(range(1, 10**6))


def unseen():
    """A factor that makes the input new to every cache."""
    return 1 + 1e-7 * next(_fresh)


def times(factor):
    return lambda value: value * factor


def each_times(*factors):
    return lambda values: tuple(v * f for v, f in zip(values, factors, strict=True))
