"""The commands that change what a view shows of a date: the filter, the cut and the zoom."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from volcp_tui.settings.values import ClusterSettings
from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.state.prompt import Prompt
from volcp_tui.ui.views.spec import Feature, Section

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller

_CUTS_IN_DAYS = (1, 2, 3, 5, 7, 10, 15, 21, 30, 42, 63, 90, 126, 180, 252, 378, 504, 756, 1260, 2520)
_CUTS_WITHOUT_UNIT = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99)


def _ask_for_filter(controller: Controller) -> None:
    set_filter = controller.state.set_filter
    set_filter("")
    placeholder = "ticker, name or sector; spaces or commas for several"
    controller.status.prompt = Prompt("Filter", placeholder, on_close=set_filter, on_change=set_filter)


def _change_cut(controller: Controller, is_coarser: bool) -> None:
    """Step the number of clusters if the user has asked for a number, and otherwise the height of the cut."""
    cluster_settings = controller.pipeline.settings.clustering
    if cluster_settings.clusters:
        count = _next_count(cluster_settings.clusters, len(controller.state.shown.section), is_coarser)
        cluster_settings = replace(cluster_settings, clusters=count)
    elif (cut := _next_cut(cluster_settings, is_coarser)) is not None:
        cluster_settings = replace(cluster_settings, cut=float(cut))
    controller.pipeline.settings = replace(controller.pipeline.settings, clustering=cluster_settings)


def _next_count(count: int, active_count: int, is_coarser: bool) -> int:
    count = min(count, active_count) + (-1 if is_coarser else 1)
    return max(min(count, active_count), 1)


def _next_cut(cluster_settings: ClusterSettings, is_coarser: bool) -> float | None:
    cuts = _CUTS_IN_DAYS if cluster_settings.unit else _CUTS_WITHOUT_UNIT
    if is_coarser:
        return min((cut for cut in cuts if cut > cluster_settings.height), default=None)
    return max((cut for cut in cuts if cut < cluster_settings.height), default=None)


def _zoom_in(controller: Controller, steps: int) -> None:
    controller.views.view.zoom_in(steps)


COMMANDS = (
    MarketCommand("filter", ("/",), "Filter by ticker, name or sector", Section.SHAPE, _ask_for_filter, Feature.FILTER),
    MarketCommand(
        "finer",
        (",",),
        "Finer cut: more clusters",
        Section.SHAPE,
        partial(_change_cut, is_coarser=False),
        Feature.CLUSTERS,
    ),
    MarketCommand(
        "coarser",
        (".",),
        "Coarser cut: fewer clusters",
        Section.SHAPE,
        partial(_change_cut, is_coarser=True),
        Feature.CLUSTERS,
    ),
    MarketCommand("zoom_in", ("z",), "Zoom in", Section.SHAPE, partial(_zoom_in, steps=1), Feature.ZOOM),
    MarketCommand("zoom_out", ("x", "Z"), "Zoom out", Section.SHAPE, partial(_zoom_in, steps=-1), Feature.ZOOM),
)
