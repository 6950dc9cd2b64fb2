"""Weibulls with more than two parameters: a threshold, a second population, or units that never fail."""

from wearout.distributions.compounds.compound import Compound
from wearout.distributions.compounds.defective import Defective
from wearout.distributions.compounds.mixture import Mixture
from wearout.distributions.compounds.threshold import Threshold

COMPOUNDS: dict[str, Compound] = {each.name: each for each in (Threshold(), Mixture(), Defective())}
