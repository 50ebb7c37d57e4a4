"""The models by name."""

from volcp_tui.model.interface import Model
from volcp_tui.model.paper.model import PaperModel
from volcp_tui.settings.values import ModelSettings


def model_for(settings: ModelSettings) -> Model:
    return PaperModel(settings)
