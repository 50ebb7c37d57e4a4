import numpy as np

from tests.support.app import plain_text
from volcp_tui.ui.drawing.sparklines import sparklines


def test_a_sparkline_sums_its_cells_and_marks_older_mass():
    cdfs = np.array([[0, 0, 0.7, 1, 1], [0.1, 0.1, 0.1, 0.1, 1], [1, 1, 1, 1, 1]])
    assert [plain_text(line) for line in sparklines(cdfs, ["text"] * 3)] == [" ·▅▃·", "‹···▅", "◀····"]
