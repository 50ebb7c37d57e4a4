"""The robust model written plainly from docs/method.md, sharing no code with the package."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import pandas as pd
from scipy import stats

LOG_SCALES = np.log(10) * (np.arange(216) / 24 - 7)
SCALES = np.exp(LOG_SCALES)
UNIFORM = np.full(216, 1 / 216)


def variance_factors(y, model):
    """g for each return and for the next."""
    series = pd.Series(y)
    trend = (series.ewm(alpha=0.07).mean() / np.sqrt((series**2).ewm(alpha=0.07).mean())).fillna(0)
    ratio = (series.abs().ewm(alpha=0.07).mean() / series.abs().ewm(alpha=0.002).mean()).fillna(1)
    return np.concatenate([[1.0], np.exp(-model.leverage * trend) * ((ratio + 0.1) / 1.1) ** model.feedback])


def densities(y, g):
    """A row for each return and a column for each state."""
    return stats.t.pdf(np.reshape(y, (-1, 1)), 5, scale=np.outer(np.sqrt(g[: len(y)]), SCALES))


def scaled_ranges(bars):
    """For each return of a frame with High, Low and Close: its size as the range gives it, or NaN."""
    before = bars.Close.shift()
    sizes = np.log(bars.Close / before).abs()
    ranges = np.log(np.maximum(bars.High, before) / np.minimum(bars.Low, before))
    is_usable = (bars.High > bars.Low) & bars.Close.between(bars.Low, bars.High) & (sizes > 0)
    means = pd.DataFrame({"size": sizes, "range": ranges})[is_usable].ewm(halflife=250, min_periods=20).mean().shift()
    return (0.3 * sizes + 0.7 * ranges * means["size"] / means["range"]).to_numpy()[1:]


def range_weights(x, g):
    """Laid out as `densities`. They are exact at every sixteenth of a state, and straight in between."""
    nodes = np.arange(-216 * 16, 216 * 16 + 1) * np.log(10) / 24 / 16
    distances = np.subtract.outer(np.log(x / np.sqrt(g[: len(x)])) + 0.15, LOG_SCALES)
    return np.interp(distances, nodes, np.sqrt(stats.t.pdf(nodes / 0.38, 5)))


def new_state_prior(mean_log_scales, model):
    usual = pd.Series(mean_log_scales).ewm(alpha=0.002).mean().iloc[-1]
    quarter_state = np.log(10) / 96
    centre = np.round((mean_log_scales[-1] + usual) / 2 / quarter_state) * quarter_state
    weights = stats.t.pdf(LOG_SCALES, 5, centre + model.change_bias, model.change_size)
    return weights / weights.sum()


def shared_birth(mean_log_scale, surge):
    """The hazard that comes of the peers, and the prior of the state that it leads to."""
    quarter_state = np.log(10) / 96
    centre = np.round((mean_log_scale + 1.25 * surge) / quarter_state) * quarter_state
    weights = stats.t.pdf(LOG_SCALES, 5, centre, 0.25)
    return (0.5 / (1 + np.exp(-(surge - 0.75) / 0.06)) if surge >= 0.25 else 0), weights / weights.sum()


@dataclass
class Step:
    joint: dict
    """For each change s, whose regime starts with return s + 1, its mass at each state."""
    log_density: float
    new_states: np.ndarray | None
    """The prior of a regime that starts with the next return."""

    @property
    def masses(self):
        return {change: states.sum() for change, states in self.joint.items()}

    @property
    def states(self):
        return sum(self.joint.values())

    @property
    def mean_log_scale(self):
        return self.states @ LOG_SCALES


def recursion(y, model, x=None, surges=None):
    return list(forward_pass(y, model, x, surges))


def forward_pass(y, model, x=None, surges=None):
    """A Step for each return, from a forward pass over every pair of a change and a state. `x` has the ranges."""
    g = variance_factors(y, model)
    f = densities(y, g)
    weights = f if x is None else np.where(np.isnan(x)[:, None], f, range_weights(x, g))
    joint, new_states, mean_log_scales = {0: UNIFORM}, None, []
    for t in range(len(y)):
        predicted = joint
        if t > 1 and new_states is not None:
            predicted = {change: (1 - model.hazard) * states for change, states in joint.items()}
            predicted[t - 1] = model.hazard * new_states
        evidence = sum(predicted.values()) @ f[t]  # a forecast cannot know the peers' day
        if t > 1 and new_states is not None and surges is not None:
            hazard, shared_states = shared_birth(mean_log_scales[-1], surges[t])
            predicted = {change: (1 - hazard) * states for change, states in predicted.items()}
            predicted[t - 1] += hazard * shared_states
        if y[t] != 0:
            total = sum(predicted.values()) @ weights[t]
            joint = {change: states * weights[t] / total for change, states in predicted.items()}
            mean_log_scales.append(sum(joint.values()) @ LOG_SCALES)
            new_states = new_state_prior(mean_log_scales, model)
        yield Step(joint, np.log(evidence), new_states)


def enumeration(y, model):
    """The last posterior, the posterior of the state and the log evidence, summed over every segmentation.

    A new state's prior rests on the posterior of the day before, which comes from enumerating that shorter series.
    """
    f = densities(y, variance_factors(y, model))
    priors, mean_log_scales = {0: UNIFORM}, []
    for end in range(1, len(y) + 1):
        masses, states = np.zeros(max(end - 1, 1)), np.zeros(216)
        for flags in product((False, True), repeat=max(end - 2, 0)):
            firsts = [0, *(first for first, flag in enumerate(flags, 2) if flag)]
            *earlier, last = [priors[first] * f[first:stop].prod(axis=0) for first, stop in pairwise([*firsts, end])]
            weight = np.prod([model.hazard if flag else 1 - model.hazard for flag in flags])
            weight *= np.prod([regime.sum() for regime in earlier])
            masses[max(firsts[-1] - 1, 0)] += weight * last.sum()
            states += weight * last
        mean_log_scales.append(states @ LOG_SCALES / states.sum())
        priors[end] = new_state_prior(mean_log_scales, model)
    return masses / masses.sum(), states / states.sum(), np.log(masses.sum())
