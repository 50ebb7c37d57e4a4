import numpy as np

from volcp_tui.ui.drawing.heat import bin_means


def test_bins_are_means():
    np.testing.assert_array_equal(
        bin_means(np.arange(16.0).reshape(4, 4), 2, 8)[:, ::2], [[2, 3, 4, 5], [10, 11, 12, 13]]
    )
