import numba
import numpy as np

from volcp_tui.compiled.elementary import exp, log
from volcp_tui.compiled.lanes import WIDTH, load, store


@numba.njit
def apply_both(table):
    for at in range(0, table.shape[1], WIDTH):
        store(table, 0, at, log(load(table, 0, at)))
        store(table, 1, at, exp(load(table, 1, at)))


def test_log_and_exp_match_numpy_over_their_range():
    rng = np.random.default_rng(0)
    positives = np.concatenate([10 ** rng.uniform(-200, 200, 4000), rng.uniform(0.5, 2, 4000)])
    exponents = np.concatenate([rng.uniform(-500, 0, 4000), rng.uniform(-2, 2, 4000)])
    table = np.array([positives, exponents])
    apply_both(table)
    np.testing.assert_allclose(table[0], np.log(positives), rtol=1e-15, atol=2e-15)
    np.testing.assert_allclose(table[1], np.exp(exponents), rtol=1e-13)
