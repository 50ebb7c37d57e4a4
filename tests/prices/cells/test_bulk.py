import random

import numpy as np

from volcp_tui.prices.cells import bulk


def test_the_fast_path_converts_exactly_as_python_does():
    rng = random.Random(0)
    for most_digits in (4, 9, 17):
        cells = [f"{rng.uniform(0, 2000):.{rng.randrange(most_digits)}f}" for _ in range(2000)]
        assert bulk.bulk_numbers(np.array(cells, "S")).tolist() == list(map(float, cells))
    for nines in ("9" * 9, "9" * 10, "9" * 15):
        assert bulk.bulk_numbers(np.array([nines], "S")).tolist() == [float(nines)]
    dates = np.arange("1899-12-01", "2101-03-05", dtype="M8[D]")
    np.testing.assert_array_equal(bulk.bulk_days(dates.astype("S10")), dates.astype(int))
    assert bulk.bulk_days(np.array(["2023-02-29"], "S")) is None
    assert bulk.bulk_numbers(np.array(["1.2.3"], "S")) is None
