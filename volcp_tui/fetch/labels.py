"""The labels of a fetched folder, in which what the user has changed stays."""

from collections import Counter
from collections.abc import Iterable

from volcp_tui.fetch.folder import LABELS_FILE, LabelRow
from volcp_tui.fetch.symbols import as_share_class
from volcp_tui.support.currencies import coded_unit, pair_of


class Labels(dict[str, LabelRow]):
    def fill(self, symbol: str, sent: LabelRow, former_unit: str) -> list[str]:
        """Fill the blanks, and a unit that is just what Yahoo gave before. The result is remarks on the unit."""
        old = self.get(symbol, LabelRow())
        unit = sent.unit if old.unit in ("", former_unit) else old.unit
        self[symbol] = LabelRow(old.name or sent.name, old.sector, old.code or sent.code, unit)
        if sent.unit and not is_same_unit(unit, sent.unit):
            return [f"{symbol} is taken to be in {unit}, as {LABELS_FILE} says. Yahoo says {sent.unit}."]
        return []

    def currencies_of(self, symbols: Iterable[str]) -> Counter[str]:
        """How many of these are priced in each major currency. An exchange rate is in none."""
        rows = (self.get(each) or self.get(as_share_class(each) or "") for each in symbols if not pair_of(each))
        units = (coded_unit(row.unit) for row in rows if row)
        return Counter(unit.currency for unit in units if unit)


def is_same_unit(one: str, other: str) -> bool:
    """As GBX and GBp are."""
    return (coded_unit(one) or one) == (coded_unit(other) or other)
