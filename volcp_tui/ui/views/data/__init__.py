"""The data view: how each file was read, and every data note. It describes the files, whatever the date shown."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.data.view import DataView


def _load() -> "type[DataView]":
    from volcp_tui.ui.views.data.view import DataView

    return DataView


def _help() -> dict[str, str]:
    return {"Data": "The file and column that each ticker came from, and all that was skipped, dropped or suspect."}


SPEC: "ViewSpec[DataView]" = ViewSpec(
    name="data",
    key="6",
    load=_load,
    features=Feature.FILTER | Feature.NEXT_PANEL,
    help=_help,
    footer=(hints.VIEWS, hints.PANEL, hints.OPEN, hints.FILTER, Hint("reload", ("reload",)), hints.BACK),
)
