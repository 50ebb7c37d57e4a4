"""The commands that change what is analysed: the model, the settings and the files."""

from __future__ import annotations

from typing import TYPE_CHECKING

from volcp_tui.errors import InputError
from volcp_tui.settings.options import override
from volcp_tui.settings.values import ModelName, Preset
from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.views.spec import KeyGroup
from volcp_tui.ui.widgets.footer import clear_toasts, show_error

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller


def _edit_settings(controller: Controller) -> None:
    # The form's widgets are slow to import, so the first paint does without them.
    from volcp_tui.ui.dialogs.settings_form import FormAction, FormAnswer, SettingsForm

    def apply(answer: FormAnswer | None) -> None:
        if answer is None:
            return
        base = controller.launch.opening_settings if answer.action is FormAction.RESET else controller.pipeline.settings
        controller.change_settings(override(base, answer.edits))
        if answer.action is FormAction.FIT:
            controller.data.fit_prior(until=controller.navigator.date, held=frozenset(answer.edits))
        elif answer.action is FormAction.SAVE:
            _save_settings(controller)

    controller.app.push_screen(SettingsForm(controller.pipeline.settings), apply)


def _save_settings(controller: Controller) -> None:
    from volcp_tui.export.settings_files import settings_text

    picks = controller.state.picks
    settings = controller.pipeline.settings
    follows_holdings = settings.holdings and not settings.watch and picks.watched == picks.from_settings
    text = settings_text(settings, sorted(picks.watched) if picks.only_watched and not follows_holdings else [])
    controller.exports.save("settings", "toml", lambda stream: stream.write(text))


def _switch_preset(controller: Controller) -> None:
    """Each model gets back the settings that it was left with, so a fitted prior outlasts a look at the other."""
    settings = controller.pipeline.settings
    controller.settings_by_model[settings.model.name] = settings
    other = override(settings, {"preset": Preset.ANALYST if settings.model.name is ModelName.PAPER else Preset.PAPER})
    resumed = controller.settings_by_model.get(other.model.name, other)
    clear_toasts(controller.app)  # it may be the offer of this very key
    controller.change_settings(override(resumed, {"relative": settings.model.relative}))


def _switch_relative(controller: Controller) -> None:
    from volcp_tui.replay.market.observations import require_market  # it needs NumPy

    settings = controller.pipeline.settings
    try:
        if not settings.model.relative:
            require_market(controller.pipeline.market.dataset.series)
    except InputError as error:
        show_error(controller.app, str(error))
    else:
        controller.change_settings(override(settings, {"relative": not settings.model.relative}))


def _reload(controller: Controller) -> None:
    controller.data.reload()


COMMANDS = (
    MarketCommand("model", ("m",), "Switch the preset: paper or analyst", KeyGroup.APP, _switch_preset),
    MarketCommand("relative", ("R",), "Toggle market-relative volatility", KeyGroup.APP, _switch_relative),
    MarketCommand("settings", ("p",), "Edit the prior and cluster settings", KeyGroup.APP, _edit_settings),
    MarketCommand("reload", ("r",), "Reload the price files", KeyGroup.APP, _reload),
)
