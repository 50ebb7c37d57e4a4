import numpy as np
import pytest

from tests.support.models import paper
from volcp_tui.model.calibration import fit
from volcp_tui.model.interface import Observations

TRUTH = paper(a=2.0, b=6e-4, delta0=0.2, delta1=6.0, hazard=0.02, leverage=0.8)


def draw(rng, days):
    y, mean, square = np.zeros(days), 0.0, 0.0
    for t in range(days):
        if t == 0 or rng.random() < TRUTH.hazard:
            sigma = np.sqrt(TRUTH.b / rng.gamma(TRUTH.a))
            mu, alpha = rng.normal(0, [TRUTH.delta0 * sigma, TRUTH.delta1 * sigma])
        trend = mean / np.sqrt(square) if t else 0.0
        y[t] = mu + alpha * y[t - 1] + sigma * np.exp(-TRUTH.leverage * trend / 2) * rng.standard_normal()
        mean, square = 0.9 * mean + 0.1 * y[t], 0.9 * square + 0.1 * y[t] ** 2
    return y


@pytest.mark.slow
def test_fitting_recovers_the_parameters_of_simulated_data():
    rng = np.random.default_rng(0)
    fitted = fit([Observations(draw(rng, 2500)) for _ in range(24)], paper(), [*TRUTH.prior_names, "leverage"])
    for name in (*TRUTH.prior_names, "leverage"):
        assert getattr(fitted, name) == pytest.approx(getattr(TRUTH, name), rel=0.2), name


def test_what_is_not_named_is_held():
    fitted = fit([Observations(draw(np.random.default_rng(1), 800))], paper(hazard=0.003, a=2.0), ["b"])
    assert fitted == paper(hazard=0.003, a=2.0, b=fitted.b)
    assert fitted.b != paper().b
