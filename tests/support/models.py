"""Any model, through its interface, on bare arrays of returns."""

import numpy as np

from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import Observations
from volcp_tui.settings.options import override
from volcp_tui.settings.values import Settings


def paper(**settings):
    return override(Settings(), settings).model


def robust(**settings):
    return paper(model="robust", **settings)


def shifting_returns(count, seed=0):
    rng = np.random.default_rng(seed)
    return rng.standard_normal(count) * np.where(np.arange(count) % 50 < 30, 0.01, 0.05)


def filtered_series(returns, settings, earlier=None):
    return model_for(settings).filter(Observations(returns), earlier)


def history(returns, settings):
    return model_for(settings).history(Observations(returns))


def rebuild_every_step(filtered):
    steps = np.arange(1, len(filtered.observations))
    return model_for(filtered.settings).gather([filtered]).rebuild(np.zeros_like(steps), steps)


def posteriors(filtered):
    """For each step from 1, the mass of each change: the last step before its regime."""
    changes, _ = rebuild_every_step(filtered)
    first_steps = np.split(changes.first_steps, changes.offsets[1:-1])
    masses = np.split(changes.masses, changes.offsets[1:-1])
    return [
        dict(zip((firsts - 1).tolist(), each, strict=True)) for firsts, each in zip(first_steps, masses, strict=True)
    ]


def named_estimates(estimates):
    centres, margins = estimates.next_returns(), estimates.next_margins(0.95)
    forecast = {"next_return": centres, "next_return_low": centres - margins, "next_return_high": centres + margins}
    return estimates.parameters() | forecast
