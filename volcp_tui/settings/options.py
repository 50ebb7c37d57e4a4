"""The one table of settings. Flags, volcp.toml, the app's form and Python arguments all come from it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from volcp_tui.errors import InputError, SettingError, suggestion
from volcp_tui.settings import parsers
from volcp_tui.settings.parsers import number, whole
from volcp_tui.settings.values import Method, Metric, Settings, ValueKind
from volcp_tui.text import quoted


@dataclass(frozen=True)
class Option:
    name: str
    group: str | None
    """The field of `Settings` that holds it, or None for `Settings` itself."""
    metavar: str
    parse: parsers.Parser
    help: str
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def value_in(self, settings: Settings) -> Any:
        """The value as a settings file spells it."""
        value = getattr(getattr(settings, self.group) if self.group else settings, self.name)
        return "all" if self.name == "support" and value is None else value


def _one_of(name: str, group: str, choices: tuple[str, ...], help: str) -> Option:
    return Option(name, group, "|".join(choices), parsers.choice(*choices), help, choices)


OPTIONS = {
    option.name: option
    for option in (
        Option("a", "model", "X", number(1e-9, 1e4), "shape of the prior on variance"),
        Option("b", "model", "X", number(1e-16, 1e4), "scale of the prior on variance"),
        Option("delta0", "model", "X", number(1e-6, 1e4), "prior spread of the mean return"),
        Option("delta1", "model", "X", number(1e-6, 1e4), "prior spread of autocorrelation"),
        Option("hazard", "model", "P", number(1e-9, 0.999), "1 / mean regime length"),
        Option("duration_shape", "model", "R", number(0.01, 100), "above 1, lengths are more alike"),
        Option("leverage", "model", "STRENGTH", number(-5, 5), "how far falls raise variance"),
        Option("feedback", "model", "STRENGTH", number(0, 1.5), "how far recent move sizes set variance"),
        Option("support", "model", "N|all", parsers.support, "change dates kept; all is exact"),
        _one_of("metric", "clustering", tuple(Metric), "distance between posteriors"),
        _one_of("method", "clustering", tuple(Method), "how clusters are formed"),
        Option("cut", "clustering", "DAYS", number(0, 1e6), "height at which the tree is cut"),
        Option("clusters", "clustering", "K", whole(1, 1_000_000), "number of clusters, instead of a cut"),
        Option("tickers", "reading", "A,B", parsers.names, "use only these tickers"),
        Option("labels", "reading", "FILE", parsers.path, "CSV of ticker, name and sector"),
        _one_of("values", "reading", tuple(ValueKind), "what the files hold"),
        Option("price_column", "reading", "NAME", parsers.text, "header or number of the price column"),
        Option("date_column", "reading", "NAME", parsers.text, "header or number of the date column"),
        Option("date_format", "reading", "FORMAT", parsers.date_format, "dmy, mdy, ymd or a pattern like %d/%m/%Y"),
        Option("decimal", "reading", "point|comma", parsers.decimal, "the decimal mark"),
        Option("encoding", "reading", "NAME", parsers.encoding, "text encoding, such as cp1251"),
        Option("date", None, "DATE", parsers.last_day, "the date to show, if not the last"),
        Option("fitted_until", None, "DATE", parsers.last_day, "last date that the prior was fitted to"),
    )
}


def parse_values(raw: Mapping[str, object]) -> dict[str, Any]:
    """Check one source's settings. None unsets a setting that has no default."""
    values: dict[str, Any] = {}
    for key, value in raw.items():
        option = OPTIONS.get(key.replace("-", "_"))
        if option is None:
            raise InputError(f"unknown setting {quoted(key)}{suggestion(key, OPTIONS)}")
        try:
            unset = value is None and option.value_in(Settings()) is None
            values[option.name] = None if unset else option.parse(value)
        except InputError as error:
            raise SettingError(option.name, str(error)) from None
    if values.get("cut") is not None and values.get("clusters") is not None:
        raise InputError("cut and clusters exclude each other; give one of them")
    return values


def override(settings: Settings, raw: Mapping[str, object]) -> Settings:
    """`settings` with one more source laid over it."""
    values = parse_values(raw)
    if values.get("cut") is not None:
        values["clusters"] = None
    elif values.get("clusters") is not None:
        values["cut"] = None
    elif values.get("metric", settings.clustering.metric) != settings.clustering.metric:
        values["cut"] = None  # an inherited cut is in the old metric's unit
    for name, value in values.items():
        if group := OPTIONS[name].group:
            changes = {group: replace(getattr(settings, group), **{name: value})}
        else:
            changes = {name: value}
        settings = replace(settings, **changes)
    if settings.clustering.metric == "tv" and settings.clustering.height > 1:
        raise SettingError("cut", f"{settings.clustering.height:g} is outside 0 to 1, the range of the tv metric")
    return settings


def analysis_values(settings: Settings) -> dict[str, Any]:
    """The settings that shape a result, as plain values."""
    values = {name: option.value_in(settings) for name, option in OPTIONS.items() if option.group in ANALYSIS}
    values["cut"] = None if settings.clustering.clusters else settings.clustering.height
    values["fitted_until"] = settings.fitted_until and settings.fitted_until.isoformat()
    return values


ANALYSIS = ("model", "clustering")
