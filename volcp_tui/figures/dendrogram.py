"""The tree of one date, above its matrix of distances in the same order."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import AsinhNorm, Normalize
from matplotlib.patches import Rectangle
from matplotlib.ticker import PercentFormatter

from volcp_tui.arrays import Floats
from volcp_tui.figures.chart import INK, MUTED, RED, Chart, literal_style, plain_numbers, shortened
from volcp_tui.replay.clusters.clustering import Clustering

_CELLS_PER_INCH = 60
_SHADES = 24
"""More would look no different, and would double the size of the picture."""
_MOST_MERGES = 600
"""Of a larger tree, the lowest merges are finer than any screen."""
_POINTS_PER_INCH = 72
_SMALLEST_FONT = 5.5
_LARGEST_FONT = 8.0
_POINTS_PER_ID = 8
_LONGEST_NAME = 10
_LINEAR_DAYS = 10
"""Distances run from days to years, so past this they are on a log scale."""
_DAY_TICKS = (0, 10, 30, 100, 300, 1000, 3000, 10_000)
_SHARE_TICKS = (0, 0.25, 0.5, 0.75, 1)

# In inches
_LEFT = 0.65
_LEFT_OF_EPISODES = 1.25
_RIGHT = 0.85
_TOP = 0.5
_GAP = 0.06
_BAR_WIDTH = 0.12
_BOTTOM_WITH_NAMES = 0.8
_BOTTOM = 0.3
_TREE_SHARE = 0.25


def dendrogram_chart(clustering: Clustering, width: float) -> Chart:
    """It needs two tickers or more. Episodes come of no tree, so they are drawn without one."""
    has_tree = clustering.settings.cuts_tree
    left = _LEFT if has_tree else _LEFT_OF_EPISODES
    side = width - left - _RIGHT
    tree_height = _TREE_SHARE * side if has_tree else 0
    points_per_leaf = side * _POINTS_PER_INCH / len(clustering.section)
    has_names = points_per_leaf >= _SMALLEST_FONT
    bottom = _BOTTOM_WITH_NAMES if has_names else _BOTTOM
    height = bottom + side + _GAP + tree_height + _TOP
    chart = Chart((width, height))
    chart.set_layout_engine("none")  # whatever the user's default, since the axes are placed by hand

    def add_axes(left: float, low: float, across: float, up: float) -> Axes:
        return chart.add_axes((left / width, low / height, across / width, up / height))

    matrix = add_axes(left, bottom, side, side)
    if has_tree:
        _draw_tree(add_axes(left, bottom + side + _GAP, side, tree_height), clustering)
    bar = add_axes(left + side + 2 * _GAP, bottom, _BAR_WIDTH, side)
    _draw_matrix(matrix, bar, clustering, round(side * _CELLS_PER_INCH))
    _mark_clusters(matrix, clustering, points_per_leaf)
    if has_names:
        _name_leaves(matrix, clustering, min(points_per_leaf, _LARGEST_FONT))
    else:
        matrix.set_xticks([])
        matrix.set_xlabel(f"{len(clustering.section):,} tickers", fontsize="small")
    return chart


def _ticks_up_to(top: float, clustering: Clustering) -> list[float]:
    return [tick for tick in (_DAY_TICKS if clustering.settings.unit else _SHARE_TICKS) if tick <= top]


def _draw_matrix(axes: Axes, bar: Axes, clustering: Clustering, most_cells: int) -> None:
    order = clustering.leaf_order
    count = len(order)
    sampled = order[np.linspace(0, count - 1, min(count, most_cells)).round().astype(int)]
    figures = clustering.pair_figures(sampled, sampled)
    are_chances = not clustering.settings.cuts_tree
    unit = "" if are_chances else clustering.settings.unit
    top = max(float(figures.max()), _LINEAR_DAYS) if unit else 1.0
    norm = AsinhNorm(_LINEAR_DAYS, 0, top) if unit else Normalize(0, top)
    extent = (0, count, count, 0)
    shades = colormaps["Blues" if are_chances else "Blues_r"].resampled(_SHADES)
    image = axes.imshow(figures, cmap=shades, norm=norm, extent=extent, interpolation="none", aspect="auto")
    axes.grid(False)
    if are_chances:
        scale = bar.figure.colorbar(image, cax=bar, ticks=_SHARE_TICKS, format=PercentFormatter(1))
        scale.set_label("Chance of the same episode", fontsize="small")
    else:
        scale = bar.figure.colorbar(image, cax=bar, ticks=_ticks_up_to(top, clustering), format=plain_numbers())
        scale.set_label(f"Distance in {unit}" if unit else "Distance", fontsize="small")
    scale.minorticks_off()
    bar.tick_params(labelsize="small")


def _mark_clusters(axes: Axes, clustering: Clustering, points_per_leaf: float) -> None:
    """Box every cluster that can be seen, and give the names that there is room for, the largest clusters' first."""
    ids, starts, sizes = np.unique(clustering.ids[clustering.leaf_order], return_index=True, return_counts=True)
    labels: dict[float, str] = {}
    for place in np.argsort(-sizes, kind="stable").tolist():
        start = int(starts[place])
        size = int(sizes[place])
        if size == 1 or size * points_per_leaf < _POINTS_PER_ID / 2:
            break
        axes.add_patch(Rectangle((start, start), size, size, fill=False, edgecolor=RED, linewidth=1))
        middle = start + size / 2
        if all(abs(middle - other) * points_per_leaf >= _POINTS_PER_ID for other in labels):
            labels[middle] = clustering.by_id[ids[place]].name
    axes.set_yticks(list(labels), list(labels.values()), fontsize=_LARGEST_FONT)
    axes.set_ylabel(clustering.settings.noun.capitalize(), fontsize="small")


def _name_leaves(axes: Axes, clustering: Clustering, font_size: float) -> None:
    names = [shortened(clustering.section.names[leaf], _LONGEST_NAME) for leaf in clustering.leaf_order.tolist()]
    axes.set_xticks(np.arange(len(names)) + 0.5, names, rotation=90, fontsize=font_size, **literal_style())
    axes.tick_params(axis="x", length=0)


def _draw_tree(axes: Axes, clustering: Clustering) -> None:
    x, y = _branches(clustering)
    axes.plot(x, y, color=INK, linewidth=0.5)
    cut = clustering.cut_height
    axes.axhline(cut, color=RED, linewidth=1, linestyle="--")
    top = 1.15 * max(float(clustering.linkage[:, 2].max()), cut) or 1.0
    if clustering.settings.unit:
        axes.set_yscale("asinh", linear_width=_LINEAR_DAYS)
    axes.set(xlim=(0, len(clustering.section)), ylim=(0, top), xticks=[], yticks=_ticks_up_to(top, clustering))
    axes.yaxis.set_major_formatter(plain_numbers())
    axes.minorticks_off()
    axes.tick_params(color=MUTED, labelsize="x-small")
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.grid(False)
    axes.text(1.01, cut, "cut", transform=axes.get_yaxis_transform(), va="center", color=RED, fontsize="small")


def _branches(clustering: Clustering) -> tuple[Floats, Floats]:
    """One line for the whole tree: four corners for each merge, then a gap.

    SciPy's `dendrogram` recurses, and a chain of a thousand merges would overflow the stack.
    """
    places = (np.argsort(clustering.leaf_order) + 0.5).tolist()
    heights = [0.0] * len(places)
    x = []
    y = []
    for first, second, height, _ in clustering.linkage.tolist():
        left = int(first)
        right = int(second)
        x.append([places[left], places[left], places[right], places[right], np.nan])
        y.append([heights[left], height, height, heights[right], np.nan])
        places.append((places[left] + places[right]) / 2)
        heights.append(height)
    return np.ravel(x[-_MOST_MERGES:]), np.ravel(y[-_MOST_MERGES:])
