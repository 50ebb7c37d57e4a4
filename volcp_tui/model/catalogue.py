"""The models by name."""

from volcp_tui.model.interface import Model
from volcp_tui.model.paper.model import PaperModel
from volcp_tui.model.robust.model import RobustModel
from volcp_tui.settings.values import ModelName, ModelSettings

_MODELS: dict[ModelName, type[Model]] = {ModelName.PAPER: PaperModel, ModelName.ROBUST: RobustModel}


def model_for(settings: ModelSettings) -> Model:
    return _MODELS[settings.name](settings)
