"""The commands that take results out of the app, to a file or to the clipboard."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TextIO

from textual.app import App

from volcp_tui.errors import InputError
from volcp_tui.export.formats import Format
from volcp_tui.figures.libraries import require_report_libraries
from volcp_tui.settings.lists import Watchlist
from volcp_tui.support.text import counted
from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.views.spec import Feature, KeyGroup
from volcp_tui.ui.widgets.footer import LONG_SECONDS, clear_toasts, show_error, show_toast

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller

Export = Callable[["Controller"], None]

_TICKERS_KEY = "t"


def _choose_export(controller: Controller) -> None:
    # The menu's widgets are slow to import, so the first paint does without them.
    from volcp_tui.ui.dialogs.menus import Menu, MenuItem

    def export_once_closed(export: Export | None) -> None:
        if export:
            controller.screen.call_after_refresh(export, controller)

    if not controller.pipeline.market.is_complete:
        show_toast(controller.app, "Tickers are still loading; export once they are all here")
        return
    items: list[MenuItem[Export]] = [
        MenuItem("c", "Snapshot as CSV", partial(_save_snapshot, style=Format.CSV)),
        MenuItem("j", "Snapshot as JSON", partial(_save_snapshot, style=Format.JSON)),
        MenuItem("r", "Report as a web page", _save_report),
        MenuItem("s", "This screen as SVG", _save_screen),
        MenuItem(_TICKERS_KEY, f"{controller.state.shown.noun.capitalize()}'s tickers as text", _save_tickers),
    ]
    clear_toasts(controller.app)  # or messages would be in the picture
    controller.app.push_screen(Menu("Export", items, "Saved in the current directory"), export_once_closed)


def _save_snapshot(controller: Controller, style: Format) -> None:
    from volcp_tui.api.snapshot import Snapshot
    from volcp_tui.export.documents import write_document
    from volcp_tui.export.snapshots import snapshot_document

    shown = controller.state.shown
    snapshot = Snapshot(shown.section, shown.settings, shown.clustering)
    write = partial(write_document, document=snapshot_document(snapshot), style=style)
    controller.exports.save(f"snapshot-{shown.date}", style, write)


def _save_report(controller: Controller) -> None:
    try:
        require_report_libraries()
    except InputError as error:
        show_error(controller.app, f"Not saved: {error}")
        return
    shown = controller.state.shown
    paths = controller.launch.paths
    picks = controller.state.picks
    watchlist = Watchlist(tuple(sorted(picks.watched))) if picks.only_watched else None

    def write(stream: TextIO) -> None:
        # Matplotlib is slow to import, so that too is left to the export's thread.
        from volcp_tui.api.snapshot import Snapshot
        from volcp_tui.report.page import report_text
        from volcp_tui.report.subject import Subject

        snapshot = Snapshot(shown.section, replace(shown.settings, watch=watchlist), shown.clustering)
        stream.write(report_text(Subject(snapshot, paths)))

    show_toast(controller.app, f"Making the report for {shown.date}…")
    controller.exports.save(f"report-{shown.date}", "html", write)


def _save_screen(controller: Controller) -> None:
    date = controller.state.shown.date
    picture = screen_as_svg(controller.app, f"volcp {date}")
    controller.exports.save(f"{controller.views.spec.name}-{date}", "svg", lambda stream: stream.write(picture))


def _save_tickers(controller: Controller) -> None:
    if tickers := _tickers_of_cluster(controller):
        stem = f"tickers-{controller.state.shown.date}"
        controller.exports.save(stem, "txt", lambda stream: print(",".join(tickers), file=stream))


def _copy_tickers(controller: Controller) -> None:
    """A terminal may ignore the request to copy, and never says whether it did."""
    if tickers := _tickers_of_cluster(controller):
        controller.app.copy_to_clipboard(",".join(tickers))
        export_key = controller.views.appearance.key_for("export")
        message = (
            f"Asked the terminal to copy {counted(len(tickers), 'ticker')}. Not every terminal does; "
            f"to save them in a file instead, press {export_key} then {_TICKERS_KEY}"
        )
        show_toast(controller.app, message, LONG_SECONDS)


def _tickers_of_cluster(controller: Controller) -> list[str]:
    """Give the selected cluster's tickers, or tell the user that there is none."""
    cluster = controller.state.selected_cluster
    if cluster is None:
        show_toast(controller.app, f"No {controller.state.shown.noun} is selected")
        return []
    return [controller.state.shown.ticker(member) for member in cluster.members.tolist()]


COMMANDS = (
    MarketCommand("export", ("e",), "Export data, a report or the screen", KeyGroup.APP, _choose_export),
    MarketCommand("copy", ("c", "y"), "Copy the cluster's tickers", KeyGroup.APP, _copy_tickers, Feature.CLUSTERS),
)


def screen_as_svg(app: App[Any], title: str) -> str:
    """Some viewers drop leading spaces unless they are told not to."""
    return app.export_screenshot(title=title, simplify=True).replace("<svg ", '<svg xml:space="preserve" ', 1)
