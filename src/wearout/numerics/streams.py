"""Random streams that depend on what they are for, and not on the order of the work."""

import json
from hashlib import sha256

import numpy as np


def stream(seed: int, *labels: str | int) -> np.random.Generator:
    """The generator for a seed, a group's label and a purpose."""
    digest = sha256(json.dumps([seed, *labels]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))
