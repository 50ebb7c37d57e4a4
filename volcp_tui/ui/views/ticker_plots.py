"""One ticker's plots, each over the same date axis."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.replay.history import History
from volcp_tui.ui.drawing.charts import GUTTER, Curve, limits, plot, shade_from, with_scale
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.drawing.sparklines import older_mark, tall_bars
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.session import Session
from volcp_tui.wording import percent

PLOTS = {
    "price": "Price",
    "returns": "Returns",
    "age": "MAP age",
    "posterior": "Posterior",
    "mu": "mu",
    "alpha": "alpha",
    "log_sigma": "log sigma",
}
BY_IMPORTANCE = ("returns", "posterior", "price", "log_sigma", "age", "mu", "alpha")


def _signed_percent(value: float) -> str:
    return f"{value:+.{0 if abs(value) >= 0.1 else 1 if abs(value) >= 0.01 else 2}%}"


def _short(value: float) -> str:
    return next((text for digits in (5, 4, 3, 2) if len(text := f"{value:.{digits}g}") < GUTTER), f"{value:.0e}")


def _tiny(value: float) -> str:
    return f"{value:+.4f}" if abs(value) >= 0.0002 else f"{value:+.0e}"


@dataclass(frozen=True)
class Plotted:
    caption: Line
    rows: list[Line]


class TickerPlots:
    """Takes nothing from `history` that lies after the session's date."""

    def __init__(self, session: Session, history: History, days: int, width: int) -> None:
        self._session, self._history = session, history
        self.axis = TimeAxis.ending(session.today, days, int(history.days[0]), width - GUTTER)
        self._shown = slice(
            int(np.searchsorted(history.days, self.axis.start_day)), history.count_until(session.section.row)
        )
        self._x = self.axis.x_of(history.days[self._shown])

    @property
    def is_empty(self) -> bool:
        return not len(self._x)

    def labels(self) -> Line:
        return [(" " * GUTTER + date_labels(self.axis), "dim")]

    def draw(self, name: str, height: int) -> Plotted:
        detail, rows = getattr(self, f"_{name}")(height)
        position = self._session.position
        if position is not None and not self._session.section.from_start[position]:
            start = self.axis.cell(self._session.market.calendar.days[self._session.section.since_rows[position]])
            rows = [shade_from(row, GUTTER + max(start, 0)) for row in rows]
        return Plotted([(" " * GUTTER + PLOTS[name], "text bold"), (f"  {detail}", "dim")], rows)

    def _column(self, name: str) -> Floats:
        return np.asarray(self._history.columns[name][self._shown], np.float64)

    @cached_property
    def _forecast(self) -> list[Floats]:
        """The band for each day's return, from the day before."""
        bounds = (self._history.columns[f"next_return_{side}"] for side in ("low", "high"))
        return [np.concatenate([[np.nan], bound[: self._shown.stop - 1]])[self._shown] for bound in bounds]

    def _chart(
        self, curves: list[Curve], band: list[Floats], label: Callable[[float], str], height: int, *scale: Floats
    ) -> list[Line]:
        """The `scale` values are kept in view, and so is the bulk of the band: that of a day-old regime is vast."""
        known = [bound[np.isfinite(bound)] for bound in band]
        low, high = limits(*scale, *(np.quantile(bound, [0.1, 0.9]) for bound in known if len(bound)))
        edges = [Curve(self._x, bound, "band") for bound in band]
        return with_scale(plot([*edges, *curves], low, high, self.axis.width, height), low, high, label)

    def _price(self, height: int) -> tuple[str, list[Line]]:
        prices = self._column("price")
        before = np.log(prices) - self._column("log_return")
        band = [before + bound for bound in self._forecast]
        rows = self._chart(
            [Curve(self._x, np.log(prices), "text")],
            band,
            lambda y: _short(math.exp(min(y, 700))),
            height,
            np.log(prices),
        )
        return f"{prices[-1]:.6g} · log scale, with the 95% predictive band", rows

    def _returns(self, height: int) -> tuple[str, list[Line]]:
        returns, (low, high) = self._column("log_return"), self._forecast
        outside = np.where((returns < low) | (returns > high), returns, np.nan)
        curves = [Curve(self._x, returns, "text", is_joined=False), Curve(self._x, outside, "up", is_joined=False)]
        rows = self._chart(curves, [low, high], _signed_percent, height, returns)
        return f"{returns[-1]:+.2%} · with the 95% predictive band", rows

    def _age(self, height: int) -> tuple[str, list[Line]]:
        ages = self._column("age")
        rows = self._chart([Curve(self._x, ages, "text")], [], lambda y: f"{y:.0f}", height, ages, np.zeros(1))
        return f"{ages[-1]:.0f} · days since the likeliest change, as judged on each day", rows

    def _posterior(self, height: int) -> tuple[str, list[Line]]:
        session, position = self._session, self._session.position
        if position is None:
            return "not active on this date", [[]] * height
        cdf = session.section.posteriors.cdfs(np.array([position]), self.axis.edge_rows(session.market.calendar.days))[
            0
        ]
        ink = session.badge(position)[1].replace("dim", "accent")
        top = max(float(np.diff(cdf).max()), float(cdf[0]))
        rows = with_scale([[(bars, ink)] for bars in tall_bars(cdf, height)], 0.0, top, percent)
        older = ""
        if (mark := older_mark(cdf[0])) != " ":
            rows[-1][0] = (f"{percent(cdf[0])} {mark}".rjust(GUTTER), ink)
            older = f" · {mark} {percent(cdf[0])} is earlier"
        return f"when today's regime began{older}", rows

    def _estimate(self, name: str, height: int, label: Callable[[float], str], is_log: bool = False) -> list[Line]:
        centre, *band = (self._column(name + side) for side in ("", "_low", "_high"))
        if is_log:
            centre, *band = np.log([centre, *band])
        settled = centre[self._column("age") >= 5]  # on a regime's first day, mu is just that day's return
        return self._chart([Curve(self._x, centre, "text")], band, label, height, settled, centre[-1:])

    def _mu(self, height: int) -> tuple[str, list[Line]]:
        detail = f"{self._column('mu')[-1]:+.2%} · mean return, with its 95% credible band"
        return detail, self._estimate("mu", height, _signed_percent)

    def _alpha(self, height: int) -> tuple[str, list[Line]]:
        detail = f"{self._column('alpha')[-1]:+.2g} · autocorrelation, with its 95% credible band"
        return detail, self._estimate("alpha", height, _tiny)

    def _log_sigma(self, height: int) -> tuple[str, list[Line]]:
        sigma = self._column("sigma")[-1]
        detail = f"{math.log(sigma):.2f} (sigma {sigma:.2%}) · with its 95% credible band"
        return detail, self._estimate("sigma", height, lambda y: f"{y:.2f}", is_log=True)
