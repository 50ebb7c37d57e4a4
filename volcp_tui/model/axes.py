"""The search ranges of the settings that every model has."""

import scipy

from volcp_tui.model.interface import FitAxis


def shared_axes(hazard: float, feedback: float) -> dict[str, FitAxis]:
    """The arguments are where the search starts."""
    return {
        "hazard": FitAxis(hazard, low=1e-5, high=0.5, to_axis=_logit, to_value=_logistic),
        "leverage": FitAxis(0.0, low=-5, high=5, to_axis=float, to_value=float),
        "feedback": FitAxis(feedback, low=0, high=1.5, to_axis=float, to_value=float),
    }


def _logit(probability: float) -> float:
    return float(scipy.special.logit(probability))


def _logistic(place: float) -> float:
    return float(scipy.special.expit(place))
