import numpy as np

from tests.support.app import plain_text
from volcp_tui.ui.drawing.dendrogram import HeightAxis, Leaf, dendrogram


def test_a_dendrogram_joins_a_cluster_right_of_the_cut():
    linkage = np.array([[0, 1, 3.0, 2], [2, 3, 200.0, 3]])
    leaves = [Leaf(y, "text") for y in (0, 2, 4)]
    lines = dendrogram(linkage, leaves, merges=1, cut=21, axis=HeightAxis(top=200, width=9), height=5)
    assert [plain_text(line) for line in lines] == ["    ┊  ╭─", "╭───┊──┤ ", "│   ┊  ╰─", "│   ┊    ", "╰───┊────"]
