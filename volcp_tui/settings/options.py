"""The one table of settings. Flags, volcp.toml, the app's form and Python arguments all come from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from volcp_tui.cluster.catalogue import METHODS, METRICS
from volcp_tui.errors import InputError, SettingError, suggestion
from volcp_tui.settings import parsers
from volcp_tui.settings.lists import parse_holdings, parse_watchlist
from volcp_tui.settings.parsers import number, whole
from volcp_tui.settings.session import Session, parse_session
from volcp_tui.settings.values import (
    PRESETS,
    ClusterSettings,
    ModelName,
    ModelSettings,
    Preset,
    Settings,
    TableShape,
    ValueKind,
)
from volcp_tui.support.currencies import parse_currency
from volcp_tui.support.text import quoted


class Topic(StrEnum):
    """The field of `Settings` that holds an option. The preset and what is shown lie in `Settings` itself."""

    PRESET = "preset"
    MODEL = "model"
    CLUSTERING = "clustering"
    READING = "reading"
    SHOWN = "shown"


ANALYSIS = (Topic.MODEL, Topic.CLUSTERING)
"""The topics that shape a result once the prices are read."""


@dataclass(frozen=True)
class Option:
    name: str
    topic: Topic
    metavar: str
    parse: parsers.Parser
    help: str
    choices: tuple[str, ...] = ()
    only_for: ModelName | None = None
    needs_tree: bool = False
    read_from: str | None = None
    """The attribute that gives its value, if that is not its name."""
    stored_as: str | None = None
    """The field that takes a new value, if that is not its name."""

    @property
    def is_switch(self) -> bool:
        return self.parse is parsers.switch

    def applies_to(self, settings: Settings) -> bool:
        return self.why_unused_in(settings) is None

    def why_unused_in(self, settings: Settings) -> str | None:
        if self.only_for not in (None, settings.model.name):
            return f"it is a setting of the {self.only_for} model, and the model is {settings.model.name}"
        if self.needs_tree and not settings.clustering.cuts_tree:
            return f"it is a setting of the methods that cut a tree, and the method is {settings.clustering.method}"
        return None

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def value_in(self, settings: Settings) -> Any:
        """The value as a settings file spells it."""
        value = getattr(self._holder(settings), self.read_from or self.name)
        if self.name == "support" and value is None:
            return "all"
        return str(value) if isinstance(value, StrEnum | Session) else value

    def set_in(self, settings: Settings, value: Any) -> Settings:
        changed = replace(self._holder(settings), **{self.stored_as or self.name: value})
        return changed if isinstance(changed, Settings) else replace(settings, **{str(self.topic): changed})

    def _holder(self, settings: Settings) -> Any:
        return settings if self.topic in (Topic.PRESET, Topic.SHOWN) else getattr(settings, self.topic)


def _one_of(name: str, topic: Topic, choices: Iterable[str], help: str) -> Option:
    return Option(name, topic, "|".join(choices), parsers.choice(*choices), help, tuple(map(str, choices)))


def _paper_option(name: str, metavar: str, parse: parsers.Parser, help: str) -> Option:
    return Option(name, Topic.MODEL, metavar, parse, help, only_for=ModelName.PAPER)


def _robust_option(name: str, metavar: str, parse: parsers.Parser, help: str) -> Option:
    return Option(name, Topic.MODEL, metavar, parse, help, only_for=ModelName.ROBUST)


_ABOUT_MODELS = "robust suits any asset, and tells a one-day jump from a new regime"
_ABOUT_PRESETS = "analyst is the robust model with ranges, peers and episodes; other flags override it"
_TABLE = (
    _one_of("preset", Topic.PRESET, Preset, _ABOUT_PRESETS),
    replace(_one_of("model", Topic.MODEL, ModelName, _ABOUT_MODELS), read_from="name", stored_as="name"),
    Option("relative", Topic.MODEL, "", parsers.switch, "measure returns against the market's volatility"),
    _paper_option("a", "X", number(1e-9, 1e4), "shape of the prior on variance"),
    _paper_option("b", "X", number(1e-16, 1e4), "scale of the prior on variance"),
    _paper_option("delta0", "X", number(1e-6, 1e4), "prior std. dev. of the mean return"),
    _paper_option("delta1", "X", number(1e-6, 1e4), "prior std. dev. of autocorrelation"),
    _robust_option("change_size", "X", number(0.05, 5), "typical change in log volatility"),
    _robust_option("change_bias", "X", number(-2, 2), "above 0, rises are likelier than falls"),
    Option("hazard", Topic.MODEL, "P", number(1e-9, 0.999), "1 / mean regime length", stored_as="chosen_hazard"),
    _paper_option("duration_shape", "R", number(0.01, 100), "above 1, regime lengths vary less"),
    Option("leverage", Topic.MODEL, "STRENGTH", number(-5, 5), "how much price falls raise variance"),
    Option("feedback", Topic.MODEL, "STRENGTH", number(0, 1.5), "how much large moves raise variance"),
    _robust_option("ranges", "", parsers.switch, "use each day's high and low too"),
    _robust_option("peers", "", parsers.switch, "alert sooner when correlated tickers move"),
    _paper_option("support", "N|all", parsers.support, "candidate change dates; all is exact"),
    replace(_one_of("metric", Topic.CLUSTERING, METRICS, "distance between posteriors"), needs_tree=True),
    _one_of("method", Topic.CLUSTERING, METHODS, "clustering method; episodes shows one event as one group"),
    Option("cut", Topic.CLUSTERING, "DAYS", number(0, 1e6), "higher gives fewer clusters or episodes"),
    Option(
        "clusters", Topic.CLUSTERING, "K", whole(1, 1_000_000), "number of clusters, instead of a cut", needs_tree=True
    ),
    Option("tickers", Topic.READING, "A,B", parsers.names, "use only these tickers"),
    Option("labels", Topic.READING, "FILE", parsers.path, "table of ticker, name, sector and ISIN"),
    _one_of("values", Topic.READING, ValueKind, "what the files hold"),
    Option("levels", Topic.READING, "A,B", parsers.names, "tickers that hold rates or spreads"),
    _one_of("layout", Topic.READING, TableShape, "a column per ticker, a ticker per row, or one series"),
    Option("ticker_column", Topic.READING, "NAME", parsers.text, "header or number of the ticker column"),
    Option("price_column", Topic.READING, "NAME", parsers.text, "header or number of the price column"),
    Option("date_column", Topic.READING, "NAME", parsers.text, "header or number of the date column"),
    Option("date_format", Topic.READING, "FORMAT", parsers.date_format, "dmy, mdy, ymd or a pattern like %d/%m/%Y"),
    Option("timezone", Topic.READING, "ZONE", parsers.timezone, "the market's zone, such as Asia/Tokyo"),
    Option("session", Topic.READING, "HH:MM-HH:MM", parse_session, "keep the intraday bars that start in these hours"),
    Option("decimal", Topic.READING, "point|comma", parsers.decimal, "the decimal mark"),
    Option("encoding", Topic.READING, "NAME", parsers.encoding, "text encoding, such as cp1251"),
    Option("repair", Topic.READING, "", parsers.switch, "repair likely splits and changes of unit"),
    Option("corrections", Topic.READING, "FILE", parsers.path, "CSV of splits and bad prints to repair"),
    Option("date", Topic.SHOWN, "DATE", parsers.last_date, "the date to show, if not the last"),
    Option("watch", Topic.SHOWN, "A,B|FILE", parse_watchlist, "list only these tickers; clusters still use all"),
    Option("holdings", Topic.SHOWN, "FILE", parse_holdings, "file of your portfolio; also the default watchlist"),
    Option("currency", Topic.SHOWN, "CODE", parse_currency, "value the portfolio in this currency, such as EUR"),
    Option("fitted_until", Topic.SHOWN, "DATE", parsers.last_date, "last date that the prior was fitted to"),
)
OPTIONS = {option.name: option for option in _TABLE}


def names_under(*topics: Topic) -> list[str]:
    return [option.name for option in _TABLE if option.topic in topics]


def parse_values(raw: Mapping[str, object]) -> dict[str, Any]:
    """Check one source's settings. None unsets a setting that has no default."""
    values: dict[str, Any] = {}
    for key, value in raw.items():
        option = OPTIONS.get(key.replace("-", "_"))
        if option is None:
            raise InputError(f"unknown setting {quoted(key)}{suggestion(key, OPTIONS)}")
        is_unset = value is None and option.value_in(Settings()) is None
        try:
            values[option.name] = None if is_unset else option.parse(value)
        except InputError as error:
            raise SettingError(option.name, str(error)) from None
    if values.get("cut") is not None and values.get("clusters") is not None:
        raise InputError("cut and clusters exclude each other; give one of them")
    return values


def override(settings: Settings, raw: Mapping[str, object]) -> Settings:
    """`settings` with flags or arguments laid over it. One that the model or the method does not use is refused."""
    values = parse_values(raw)
    settings = lay_over(settings, values)
    asked_for = (key for key, value in raw.items() if value is not None and value is not False)
    refuse_unused(settings, [key.replace("-", "_") for key in asked_for])
    if settings.clustering.cuts_tree:
        return settings
    # Only now is the method certain, so only now can a file's settings for a tree be put aside.
    return replace(settings, clustering=ClusterSettings(method=settings.clustering.method, cut=settings.clustering.cut))


def refuse_unused(settings: Settings, names: Iterable[str]) -> None:
    for name in names:
        if reason := OPTIONS[name].why_unused_in(settings):
            raise SettingError(name, reason)


def lay_over(settings: Settings, parsed: Mapping[str, Any]) -> Settings:
    """`settings` with one more source's parsed values in place."""
    values = dict(parsed)
    if preset := values.pop("preset", None):
        values = PRESETS[preset] | values
    if settings.fitted_until and values.get("model", settings.model.name) != settings.model.name:
        # A hazard or a factor that was fitted for one model would ruin the other.
        settings = replace(settings, model=ModelSettings(relative=settings.model.relative), fitted_until=None)
    inherited = settings.clustering
    chosen = ClusterSettings(values.get("metric", inherited.metric), values.get("method", inherited.method))
    if values.get("cut") is not None:
        values["clusters"] = None
    elif chosen.cuts_tree != inherited.cuts_tree:
        values["cut"] = None  # a tree's height says nothing of how episodes are smoothed
    elif chosen.cuts_tree and (values.get("clusters") is not None or chosen.metric != inherited.metric):
        values["cut"] = None  # an inherited cut is in the old metric's unit
    for name, value in values.items():
        settings = OPTIONS[name].set_in(settings, value)
    metric, height = settings.clustering.metric, settings.clustering.height
    if chosen.cuts_tree and height > (largest := METRICS[metric].largest):
        raise SettingError("cut", f"{height:g} is outside 0 to {largest:g}, the range of the {metric} metric")
    return settings


def with_model_values(model: ModelSettings, values: Mapping[str, float]) -> ModelSettings:
    """Unlike `override`, this checks no range: an optimiser may step just past one to find a slope."""
    settings = Settings(model)
    for name, value in values.items():
        settings = OPTIONS[name].set_in(settings, value)
    return settings.model


def model_values(settings: Settings) -> dict[str, Any]:
    """What a settings file needs to give this model again."""
    options = [OPTIONS[name] for name in (*names_under(Topic.MODEL), "fitted_until")]
    return {option.name: option.value_in(settings) for option in options if option.applies_to(settings)}


def model_signature(model: ModelSettings) -> str:
    """Such as "robust, hazard 0.002". Defaults are left out, so that a new setting changes no signature."""
    values, defaults = (model_values(Settings(each)) for each in (model, ModelSettings(model.name)))
    return ", ".join([model.name, *(f"{name} {value}" for name, value in values.items() if value != defaults[name])])


def analysis_values(settings: Settings) -> dict[str, Any]:
    """The settings that shape a result, as JSON has them. Those that the model or method does not use are None."""
    options = [OPTIONS[name] for name in names_under(*ANALYSIS)]
    values = {option.name: option.value_in(settings) if option.applies_to(settings) else None for option in options}
    values["cut"] = None if settings.clustering.clusters else settings.clustering.height
    values["fitted_until"] = settings.fitted_until.isoformat() if settings.fitted_until else None
    return values
