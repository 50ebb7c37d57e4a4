"""The commands that change what is analysed: the settings and the files."""

from __future__ import annotations

from typing import TYPE_CHECKING

from volcp_tui.settings.options import override
from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.views.spec import Section

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller


def _edit_settings(controller: Controller) -> None:
    # The form's widgets are slow to import, so the first paint does without them.
    from volcp_tui.ui.dialogs.settings_form import FormAction, FormAnswer, SettingsForm

    def apply(answer: FormAnswer | None) -> None:
        if answer is None:
            return
        base = controller.launch.settings if answer.action is FormAction.RESET else controller.feed.settings
        controller.change_settings(override(base, answer.edits))
        if answer.action is FormAction.FIT:
            controller.data.fit_prior(until=controller.navigator.date, held=frozenset(answer.edits))

    controller.app.push_screen(SettingsForm(controller.feed.settings), apply)


def _reload(controller: Controller) -> None:
    controller.data.reload()


COMMANDS = (
    MarketCommand("settings", ("p",), "Settings: prior and clusters", Section.APP, _edit_settings),
    MarketCommand("reload", ("r",), "Reload the files", Section.APP, _reload),
)
