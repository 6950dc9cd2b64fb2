"""The life of a system as a family, in the location, spread and parameters of its components.

The fitter, the intervals and the simulations then serve systems as they serve single units.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from wearout.distributions.family import Family, LocationScaleFamily, ShapeFamily
from wearout.distributions.signature import Signature
from wearout.distributions.standard import Curve, Standard


class System(Family):
    """It gives densities, reliabilities and quantiles. Ask `component` for everything else."""

    def __init__(self, component: Family, signature: Signature) -> None:
        self.component, self.signature = component, signature
        self.name, self.title = component.name, component.title
        self.definitions, self.log_time = component.definitions, component.log_time

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        raise TypeError("SciPy has no distribution for a system.")

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        """A component's, since it is a component's mean life that is asked for."""
        return self.component.mean_offset(spread)


@lru_cache(maxsize=32)
def system_of(component: Family, signature: Signature) -> System:
    """For a component family with two parameters."""
    return (_LocationScaleSystem if isinstance(component, LocationScaleFamily) else _ShapeSystem)(
        component, signature
    )


class _SystemStandard(Standard):
    def __init__(self, component: Standard, signature: Signature) -> None:
        self._component, self._signature = component, signature

    def log_density(self, score: np.ndarray) -> Curve:
        component = self._component
        return self._signature.log_density(component.log_density(score), component.log_survival(score))

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        return self._signature.log_survival(self._component.log_survival(score))

    def score(self, log_survival: np.ndarray) -> np.ndarray:
        return self._component.score(self._signature.component_log_survival(log_survival))


class _LocationScaleSystem(System, LocationScaleFamily):
    def __init__(self, component: Family, signature: Signature) -> None:
        super().__init__(component, signature)
        self.standard = _SystemStandard(component.standard, signature)


class _ShapeSystem(System, ShapeFamily):
    component: ShapeFamily

    def density_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        density = self.component.density_curve(offset, spread)
        return self.signature.log_density(density, self.component.log_survival(offset, spread))

    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self.signature.log_survival(self.component.log_survival(offset, spread))

    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        log_survival = self.signature.component_log_survival(self.standard.log_survival(score))
        return self.component.offset(self.standard.score(log_survival), spread)
