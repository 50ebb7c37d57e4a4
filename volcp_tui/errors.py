"""The errors that users see, and the hint that goes with a misspelt name."""

from collections.abc import Iterable

_LONGEST_COMPARED = 100


class InputError(ValueError):
    """Bad input or settings. The message is one line that names the culprit and the cause.

    Example:
        >>> try:
        ...     Replay.from_path(hazrd=0.01)
        ... except InputError as error:
        ...     print(error)
        unknown setting 'hazrd'; did you mean hazard?
    """


class SettingError(InputError):
    """A bad value for the setting called `setting`."""

    def __init__(self, setting: str, reason: str) -> None:
        super().__init__(setting, reason)
        self.setting = setting
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.setting}: {self.reason}"


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.0) -> str | None:
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word[:_LONGEST_COMPARED].casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str], cutoff: float = 0.0) -> str:
    """The end of a message about an unknown `word`."""
    match = nearest(word, choices, cutoff)
    return f"; did you mean {match}?" if match else ""


def cause(error: BaseException) -> str:
    """An exception as a clause, without the errno and path that OSError repeats."""
    if isinstance(error, FileNotFoundError) and hasattr(error, "winerror"):  # Windows has several wordings for it
        return "no such file or directory"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror.lower()
    return " ".join(str(error).split()) or type(error).__name__
