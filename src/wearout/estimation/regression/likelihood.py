"""The log-likelihood of a batch of regressions. The parameters are the coefficients, then the spread."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearout.data.lifetimes import Limits
from wearout.estimation.regression.model import FatigueModel, Model
from wearout.numerics.jets import log_difference, substitute

# Cases evaluated at a time, so that the temporaries stay in the processor's cache.
BLOCK = 8192

# Values, gradients and Hessians.
Totals = tuple[np.ndarray, np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Cases(Limits):
    """Samples of one size, as rows, with the limits of `Lifetimes`. A case without units is filler."""

    # Samples × columns of the design × cases.
    matrix: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    entry: np.ndarray
    count: np.ndarray
    # A typical time of each sample.
    reference: np.ndarray

    def __len__(self) -> int:
        return len(self.count)

    def repeated(self, sample: int, times: int) -> "Cases":
        """One sample many times over, in no more memory."""
        arrays = (self.matrix, self.lower, self.upper, self.entry, self.count, self.reference)
        return Cases(*(np.broadcast_to(array[sample], (times, *array.shape[1:])) for array in arrays))

    def thinned(self, step: int) -> "Cases":
        """One case in every `step`."""
        arrays = (self.matrix, self.lower, self.upper, self.entry, self.count)
        matrix, lower, upper, entry, count = (array[..., ::step].copy() for array in arrays)
        return Cases(matrix, lower, upper, entry, count * step, self.reference)

    @cached_property
    def units(self) -> np.ndarray:
        return self.count.sum(axis=1)

    @cached_property
    def failures(self) -> np.ndarray:
        return (self.count * ~self.suspended).sum(axis=1)

    @cached_property
    def is_complete(self) -> np.ndarray:
        return ((self.exact & (self.entry == 0)) | (self.count == 0)).all(axis=1)


@dataclass(frozen=True)
class Block:
    """Some cases of some samples, at given parameters."""

    # The place among the parameter sets that were given, and the place in the arrays of `Cases`.
    problems: slice
    place: tuple[np.ndarray | slice, slice]
    matrix: np.ndarray
    predictor: np.ndarray
    spread: np.ndarray
    reference: np.ndarray


class Likelihood:
    """The formulas of a plain sample, with a location for each case."""

    def __init__(self, model: Model, cases: Cases) -> None:
        self.model, self.cases = model, cases

    @cached_property
    def _points(self) -> np.ndarray:
        return self.model.family.to_axis(np.where(self.cases.lower == 0, self.cases.upper, self.cases.lower))

    @cached_property
    def _time_scale_term(self) -> np.ndarray:
        is_on_log_scale = self.cases.exact & self.model.family.log_time
        return -(np.where(is_on_log_scale, self._points, 0) * self.cases.count).sum(axis=1)

    def totals(self, parameters: np.ndarray, samples: np.ndarray) -> Totals:
        """On the time scale, with no constant dropped. `samples` may repeat."""
        value, gradient, hessian = self._add_up(self.predictor_jets, parameters, samples)
        return value + self._time_scale_term[samples], gradient, hessian

    def information(self, parameters: np.ndarray, samples: np.ndarray, hessian: np.ndarray) -> np.ndarray:
        """Expected, for complete Birnbaum-Saunders lives. Otherwise observed: censoring has no model."""
        information, model = -hessian, self.model
        if isinstance(model, FatigueModel) and (known := self.cases.is_complete[samples]).any():
            information[known] = self._add_up(
                lambda block: model.information_jet(block.predictor, block.spread, block.reference),
                parameters[known],
                samples[known],
            )[2]
        return information

    def blocks(self, parameters: np.ndarray, samples: np.ndarray) -> Iterator[Block]:
        size = self.cases.count.shape[1]
        at_once = max(1, BLOCK // size)
        for first in range(0, len(samples), at_once):
            problems = slice(first, first + at_once)
            chosen = parameters[problems]
            # A slice spares a large sample the copying of every block.
            which = slice(samples[first], samples[first] + 1) if at_once == 1 else samples[problems]
            for start in range(0, size, BLOCK):
                cases = slice(start, start + BLOCK)
                matrix = np.ascontiguousarray(self.cases.matrix[which, :, cases])
                predictor = (chosen[:, None, :-1] @ matrix)[:, 0]
                reference = self.cases.reference[which, None]
                yield Block(problems, (which, cases), matrix, predictor, chosen[:, -1:], reference)

    def predictor_jets(self, block: Block) -> np.ndarray:
        """The log-likelihood of one unit of each case, with its derivatives in (predictor, spread)."""
        if type(self.model) is Model:
            return self.location_jets(
                block, self.model.location(block.predictor, block.spread, block.reference)
            )
        location = self.model.location_jet(block.predictor, block.spread, block.reference)
        return substitute(self.location_jets(block, location[0]), location)

    def location_jets(self, block: Block, location: np.ndarray) -> np.ndarray:
        """The same with derivatives in (location, spread)."""
        family, cases = self.model.family, self.cases
        offset, exact = self._points[block.place] - location, cases.exact[block.place]
        if exact.all():
            jets = family.density_jet(offset, block.spread)
        else:
            jets = family.survival_jet(offset, block.spread)
            if exact.any():
                jets = np.where(exact, family.density_jet(offset, block.spread), jets)

        def survival(ages: np.ndarray, chosen: np.ndarray) -> np.ndarray:
            spread = np.broadcast_to(block.spread, chosen.shape)[chosen]
            return family.survival_jet(family.to_axis(ages[block.place][chosen]) - location[chosen], spread)

        if (inspected := ~(exact | cases.suspended[block.place])).any():
            reached = np.where(cases.lower[block.place][inspected] > 0, jets[:, inspected], 0)
            jets[:, inspected] = log_difference(reached, survival(cases.upper, inspected))
        if (late := cases.entry[block.place] > 0).any():
            jets[:, late] -= survival(cases.entry, late)
        return jets

    @np.errstate(all="ignore")
    def _add_up(
        self, jets: Callable[[Block], np.ndarray], parameters: np.ndarray, samples: np.ndarray
    ) -> Totals:
        length, size = parameters.shape
        value, gradient, hessian = np.zeros(length), np.zeros((length, size)), np.zeros((length, size, size))
        for block in self.blocks(parameters, samples):
            count, at, matrix = self.cases.count[block.place], block.problems, block.matrix
            terms = jets(block)
            terms *= count
            if not count.all():
                terms[:, count == 0] = 0
            f, f_x, f_y, f_xx, f_xy, f_yy = terms
            value[at] += f.sum(axis=1)
            gradient[at, :-1] += (matrix @ f_x[:, :, None])[:, :, 0]
            gradient[at, -1] += f_y.sum(axis=1)
            hessian[at, :-1, :-1] += (matrix * f_xx[:, None, :]) @ matrix.mT
            hessian[at, :-1, -1] += (matrix @ f_xy[:, :, None])[:, :, 0]
            hessian[at, -1, -1] += f_yy.sum(axis=1)
        hessian[:, -1, :-1] = hessian[:, :-1, -1]
        return value, gradient, hessian
