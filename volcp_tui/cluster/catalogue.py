"""Every metric and clustering method, each declared once. Flags, settings files and the app follow from these tables.

The help reads them before NumPy is loaded, so functions are named as "module:function" within this package.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any


@dataclass(frozen=True)
class Metric:
    """A distance between two posteriors."""

    kernel: str
    """From posteriors to a function `fill(part, parts, condensed)`, which fills one part of the distances."""
    centre: str | None
    """From a cluster's members and all posteriors to each posterior's cost to their barycentre. None takes a medoid."""
    unit: str
    default_cut: float
    """Each gives about as many clusters of S&P 500 shares as W1 at a month does."""
    power: int = 1
    """A cost is a distance to this power."""
    largest: float = math.inf


@dataclass(frozen=True)
class Method:
    """How posteriors become clusters. The unit and the default cut are the metric's."""

    linkage: str
    """SciPy's name for how the tree is built."""
    refinement: str | None = None
    """From the labels that the cut gave, the posteriors, the metric's name and the distances to better labels."""
    cuts_tree: bool = True
    """If not, it finds episodes, and the tree is built only for those who ask for it."""


METRICS = {
    "w1": Metric("distances:w1_filler", "kmeans:w1_costs", unit="days", default_cut=21.0),
    "w2": Metric("distances:w2_filler", "kmeans:w2_costs", unit="days", default_cut=42.0, power=2),
    "tv": Metric("distances:total_variation_filler", centre=None, unit="", default_cut=0.8, largest=1),
}
METHODS = {
    "average": Method("average"),
    "complete": Method("complete"),
    "single": Method("single"),
    "barycentre": Method("average", refinement="kmeans:refine"),
    "episodes": Method("average", cuts_tree=False),
}


def function_named(name: str) -> Callable[..., Any]:
    function: Callable[..., Any] = resolve_name(f"{__package__}.{name}")
    return function
