"""What a column holds, going by its heading."""

import re
from enum import Enum, auto
from functools import lru_cache

from volcp_tui.prices.cells.vocabulary import (
    ADJUSTED_STEMS,
    CURRENCY_CODES,
    DATE_WORDS,
    FIELDS,
    FILLER_WORDS,
    HIGH_WORDS,
    LONGEST_HEADING,
    LOW_WORDS,
    QUANTITY_WORDS,
    RANK_WORDS,
    TICKER_WORDS,
    UNADJUSTED_WORDS,
    UNSPLIT_WORDS,
    Field,
    normalise,
)

LONGEST_WORD_LIKE_TICKER = 4
"""LOW and SPOT may be tickers, while CLOSE and VOLUME are not."""

_TICKER = re.compile(r"[A-Z0-9^][A-Z0-9.=/^_-]{0,11}( [A-Z]{2})?( (Equity|Index|Curncy|Comdty))?")
_BRACKETS = re.compile(r"[(\[].*[)\]]")
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")
_NEGATED_ADJUSTMENT = re.compile(r"\b(?:not|non|no|nicht|sin|não)[\W_]+(?=adj|ajust|bereinig)", re.IGNORECASE)
_ADJUSTMENT_CAUSES = ("split", "div")


class Side(Enum):
    """The end of a bar."""

    HIGH = auto()
    LOW = auto()


@lru_cache(maxsize=4096)
def field_of(heading: str) -> Field | None:
    """Look up the whole heading, or else its words if all are known, as in "Dividend Adjusted Close"."""
    whole = FIELDS.get(normalise(heading))
    if whole is None:
        return _field_of_words(heading, whole)
    # Brackets can change what a price is: "Close (prev)", "Close (adjusted)".
    if whole.is_price and _BRACKETS.search(heading[:LONGEST_HEADING]):
        return _field_of_words(heading, whole)
    return whole


@lru_cache(maxsize=4096)
def side_of(heading: str) -> Side | None:
    """Look up the whole heading, or else its words if all are known, as in "Bid High" and unlike "52 Week High"."""
    for side, words in ((Side.HIGH, HIGH_WORDS), (Side.LOW, LOW_WORDS)):
        if normalise(heading) in words or (field_of(heading) is Field.OTHER and _has_word(heading, words)):
            return side
    return None


def names_another_figure(heading: str) -> bool:
    """Say whether a word of the heading means open, volume, previous or the like."""
    return any(FIELDS.get(normalise(word)) is Field.OTHER and not _may_be_ticker(word) for word in _words_of(heading))


def without_figures(heading: str) -> tuple[str, ...]:
    """List the words that are left once open, high and the like are taken out."""
    return tuple(word for word in map(normalise, _words_of(heading)) if FIELDS.get(word) is not Field.OTHER)


def could_name_series(heading: str) -> bool:
    """Say whether the heading could be a name, as High and Low Vol could, and Open and Volume could not."""
    return field_of(heading) is not Field.OTHER or _has_word(heading, RANK_WORDS) or _may_be_ticker(heading)


def names_quantity(heading: str) -> bool:
    return normalise(heading) in QUANTITY_WORDS or _has_word(heading, QUANTITY_WORDS)


def cannot_split(heading: str) -> bool:
    return normalise(heading) in UNSPLIT_WORDS and not _may_be_ticker(heading)


def is_marked_adjusted(heading: str) -> bool:
    has_stem = any(normalise(word).startswith(ADJUSTED_STEMS) for word in _words_of(heading))
    return has_stem and not is_marked_unadjusted(heading)


def is_marked_unadjusted(heading: str) -> bool:
    return _NEGATED_ADJUSTMENT.search(heading) is not None or any(map(_says_unadjusted, _words_of(heading)))


def is_date_heading(cell: str) -> bool:
    return normalise(cell) in DATE_WORDS


def is_ticker_heading(cell: str) -> bool:
    return normalise(cell) in TICKER_WORDS


def is_known_heading(cell: str) -> bool:
    return field_of(cell) is not None or is_date_heading(cell) or is_ticker_heading(cell)


def looks_like_ticker(text: str) -> bool:
    return _TICKER.fullmatch(text) is not None


def _field_of_words(heading: str, whole: Field | None) -> Field | None:
    words = [normalise(word) for word in _words_of(_NEGATED_ADJUSTMENT.sub("raw ", heading))]
    if words[:2] == ["close", "close"]:  # Yahoo's web table, copied with its tooltip
        return Field.CLOSE
    is_adjusted = is_marked_adjusted(heading)
    words = [word for word in words if not _is_qualifier(word, is_adjusted)]
    fields = {FIELDS[word] for word in words if word in FIELDS}
    if whole is not None:
        fields.add(whole)
    elif not words or any(word not in FIELDS for word in words):
        return None
    if not max(fields).is_price:
        return max(fields)
    return Field.ADJUSTED if is_adjusted else min(fields)


def _is_qualifier(word: str, is_adjusted: bool) -> bool:
    if word.startswith(ADJUSTED_STEMS) or word in (*FILLER_WORDS, *UNADJUSTED_WORDS, *CURRENCY_CODES):
        return True
    return is_adjusted and word.startswith(_ADJUSTMENT_CAUSES)


def _says_unadjusted(word: str) -> bool:
    return normalise(word) in UNADJUSTED_WORDS or "unadj" in word.lower()


def _has_word(heading: str, words: tuple[str, ...]) -> bool:
    return any(normalise(word) in words for word in _words_of(heading))


def _words_of(heading: str) -> list[str]:
    return [word for word in _WORD_BREAK.split(heading[:LONGEST_HEADING]) if word]


def _may_be_ticker(word: str) -> bool:
    return word.isupper() and len(word) <= LONGEST_WORD_LIKE_TICKER
