import numpy as np

from tests.support.app import plain_text
from volcp_tui.ui.drawing.charts import Curve, plot, thin


def test_thinning_keeps_a_spike_and_the_chart_shows_it_in_place():
    x, y = np.linspace(0, 9.99, 5000), np.zeros(5000)
    y[3100], y[10] = 1.0, np.nan
    assert (len(thin(x, np.nan_to_num(y))[0]), thin(x, np.nan_to_num(y))[1].max()) == (40, 1.0)
    top = plain_text(plot([Curve(x, y, "text", is_joined=False)], 0, 1, 10, 3)[0])
    assert top == "      ⠁   "
