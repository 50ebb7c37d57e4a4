import numpy as np
import pytest
from scipy import special, stats

from volcp_tui.model.paper.prior import log_survival


@pytest.mark.parametrize(("hazard", "shape"), [(0.02, 1.0), (0.02, 5.0), (0.2, 0.3), (0.1, 40.0)])
def test_survival_equals_the_summed_tail_far_past_underflow(hazard, shape):
    log_masses = stats.nbinom.logpmf(np.arange(40_000), shape, shape / (shape + 1 / hazard - 1))
    ages = [0, 1, 2, 50, 1800, 6000, 10_000, 12_000]
    expected = [special.logsumexp(log_masses[age:]) for age in ages]
    np.testing.assert_allclose(log_survival(hazard, shape, 12_001)[ages], expected, rtol=1e-11, atol=1e-11)


def test_the_mean_length_is_one_over_the_hazard_for_any_shape():
    assert np.exp(log_survival(0.02, 4.0, 4000)).sum() == pytest.approx(50)
