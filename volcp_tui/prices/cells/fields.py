"""What a column holds, going by its heading."""

import re
from functools import lru_cache

from volcp_tui.prices.cells.vocabulary import (
    ADJUSTED_STEMS,
    CURRENCY_CODES,
    DATE_WORDS,
    FIELDS,
    FILLER_WORDS,
    TICKER_WORDS,
    Field,
    key,
)

TICKER_LIKE = re.compile(r"[A-Z0-9^][A-Z0-9.=/^_-]{0,11}( [A-Z]{2})?( (Equity|Index|Curncy|Comdty))?")
_BRACKETED = re.compile(r"[(\[](.*)[)\]]")


def _words_of(heading: str) -> list[str]:
    return [word for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", heading[:200]) if word]


@lru_cache(maxsize=4096)
def field_of(heading: str) -> Field | None:
    """By the whole heading, or else by its words if all are known, as in "Dividend Adjusted Close"."""
    whole, bracket = FIELDS.get(key(heading)), _BRACKETED.search(heading[:200])
    if whole is not None and not (bracket and whole.is_price):
        return whole
    words = [key(word) for word in _words_of(heading)]
    if words[:2] == ["close", "close"]:  # Yahoo's web table, copied with its tooltip
        return Field.CLOSE
    is_adjusted = any(word.startswith(ADJUSTED_STEMS) for word in words)
    words = [
        word for word in words if not word.startswith(ADJUSTED_STEMS) and word not in FILLER_WORDS + CURRENCY_CODES
    ]
    if is_adjusted:
        words = [word for word in words if not word.startswith(("split", "div"))]
    fields = {FIELDS[word] for word in words if word in FIELDS}
    if whole is None and not (fields and all(word in FIELDS for word in words)):
        return None
    best = min(fields | {whole} if whole is not None else fields)
    if Field.OTHER in fields or Field.RETURN in fields:
        return max(fields)
    return Field.ADJUSTED if is_adjusted else best


def names_another_figure(heading: str) -> bool:
    """Whether a word in it means open, volume, previous or the like. In capitals it may be a ticker, such as LOW."""
    words = _words_of(heading)
    return any(FIELDS.get(key(word)) is Field.OTHER and not (word.isupper() and len(word) <= 4) for word in words)


def is_header_word(cell: str) -> bool:
    return field_of(cell) is not None or key(cell) in DATE_WORDS or key(cell) in TICKER_WORDS
