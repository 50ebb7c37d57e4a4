"""The one rule for what counts as a recent change."""

from typing import Any

RECENT = 21
"""The age, in returns, up to which a change is recent."""

YOUNG = 63
"""An older change gets no arrow, which would read as news."""

SETTLED = 5
"""The age from which a regime's volatility is more than a first estimate."""

HORIZON = 126
"""A change that is older than this when it comes to be believed is no longer news."""

EVEN_CHANCE = 0.5
"""The chance of a recent change from which it is believed."""

LIKELY_CHANCE = 0.8
"""The chance from which a change is called likely."""

LEAST_CHANGED = 5
"""How many of an episode's members must have an even chance at once for it to be listed among the past ones."""


def is_recent_change(age: Any, returns_so_far: Any) -> Any:
    """Whether a regime of this age is young, and does not simply run from the start of the data.

    Takes numbers or arrays, in Python and in kernels.
    """
    return (age <= RECENT) & (age < returns_so_far)
