"""The model written plainly from the paper's equations, sharing no code with the package."""

from itertools import pairwise, product

import numpy as np
import pandas as pd
from scipy import special, stats


def variance_factors(y, model):
    """g for each return and for the next."""
    series = pd.Series(y)
    trend = (series.ewm(alpha=0.1).mean() / np.sqrt((series**2).ewm(alpha=0.1).mean())).fillna(0)
    feedback_factor = ((series.abs().ewm(alpha=0.02).mean() + 1e-4) / 0.01) ** (2 * model.feedback)
    return np.concatenate([[1.0], np.exp(-model.leverage * trend) * feedback_factor])


def lengths(model):
    """The distribution of a regime's length."""
    mean_extra = 1 / model.hazard - 1
    return stats.nbinom(model.duration_shape, model.duration_shape / (model.duration_shape + mean_extra), loc=1)


def regression(y, s, t, model, g):
    """w, V, a and b of the regime with returns s + 1 to t."""
    design, target = np.column_stack([np.ones(t - s), y[s:t]]), y[s + 1 : t + 1]
    weights = 1 / g[s + 1 : t + 1]
    precision = np.diag([model.delta0**-2, model.delta1**-2]) + design.T @ (design * weights[:, None])
    w = np.linalg.solve(precision, design.T @ (weights * target))
    b = model.b + (weights @ target**2 - w @ precision @ w) / 2
    return w, np.linalg.inv(precision), model.a + (t - s) / 2, b


def predictive(y, s, t, model, g):
    """Degrees of freedom, location and scale for return t + 1."""
    w, covariance, a, b = regression(y, s, t, model, g)
    h = np.array([1, y[t]])
    return 2 * a, h @ w, np.sqrt(b / a * (g[t + 1] + h @ covariance @ h))


def recursion(y, model):
    """For t from 1: the posterior over s, and the log density of return t."""
    g, length = variance_factors(y, model), lengths(model)
    ages = np.arange(len(y) + 1)
    log_stay = length.logsf(ages) - length.logsf(ages - 1)
    log_end = length.logpmf(ages) - length.logsf(ages - 1)
    logs, results = {}, []
    for t in range(len(y) - 1):
        birth = special.logsumexp([value + log_end[t - s] for s, value in logs.items()]) if t else 0.0
        logs = {s: value + log_stay[t - s] for s, value in logs.items()} | {t: birth}
        densities = stats.t.logpdf(y[t + 1], *np.transpose([predictive(y, s, t, model, g) for s in logs]))
        logs = {s: value + density for (s, value), density in zip(logs.items(), densities, strict=True)}
        log_density = special.logsumexp(list(logs.values()))
        if model.support and len(logs) > model.support:
            del logs[min(logs, key=logs.get)]
        total = special.logsumexp(list(logs.values()))
        logs = {s: value - total for s, value in logs.items()}
        results.append(({s: np.exp(value) for s, value in logs.items()}, log_density))
    return results


def enumeration(y, model):
    """The last posterior and the log evidence, summed over every segmentation. A regime's returns are jointly t."""
    g, length, t = variance_factors(y, model), lengths(model), len(y) - 1
    likelihoods = {}
    for s in range(t):
        for end in range(s + 1, t + 1):
            design = np.column_stack([np.ones(end - s), y[s:end]])
            shape = np.diag(g[s + 1 : end + 1]) + design @ np.diag([model.delta0**2, model.delta1**2]) @ design.T
            joint = stats.multivariate_t(shape=model.b / model.a * shape, df=2 * model.a)
            prior = length.pmf(end - s) if end < t else length.sf(end - s - 1)
            likelihoods[s, end] = prior * joint.pdf(y[s + 1 : end + 1])
    masses = np.zeros(t)
    for flags in product((False, True), repeat=t - 1):
        changes = [0, *(s for s, flag in enumerate(flags, 1) if flag)]
        masses[changes[-1]] += np.prod([likelihoods[span] for span in pairwise([*changes, t])])
    return masses / masses.sum(), np.log(masses.sum())
