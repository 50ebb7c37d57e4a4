import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist

from volcp_tui.cluster import remote, tree
from volcp_tui.settings.values import ClusterSettings

CONDENSED = pdist(100 * np.random.default_rng(0).random((40, 2)))


def together(labels):
    return np.equal.outer(labels, labels)


@pytest.mark.parametrize(
    ("settings", "threshold", "criterion"),
    [(ClusterSettings(), 21, "distance"), (ClusterSettings(clusters=5), 5, "maxclust")],
)
def test_the_cut_equals_scipys(settings, threshold, criterion):
    linkage = tree.link(CONDENSED, "average")
    labels = tree.cut(linkage, tree.merges_below_cut(linkage, settings.height, settings.clusters))
    np.testing.assert_array_equal(together(labels), together(hierarchy.fcluster(linkage, threshold, criterion)))


@pytest.mark.parametrize(("asked", "given"), [(3, 3), (99, 6)])
def test_a_number_of_clusters_is_met_even_when_all_heights_tie(asked, given):
    linkage = tree.link(np.zeros(15), "average")
    assert len(set(tree.cut(linkage, tree.merges_below_cut(linkage, 0.0, asked)))) == given


def test_the_helper_process_gives_scipys_tree_and_its_death_is_survived(monkeypatch):
    monkeypatch.setattr(remote, "LEAST_PAIRS", 1)
    linker, expected = remote.RemoteLinker(), hierarchy.linkage(CONDENSED, "complete")
    np.testing.assert_array_equal(linker(CONDENSED, "complete"), expected)
    assert linker._helper.poll() is None
    linker._helper.kill()
    np.testing.assert_array_equal(linker(CONDENSED, "complete"), expected)
    linker.close()
