"""The app's own themes. Their colours are all among xterm's 256, so they look the same there and cost fewer bytes."""

from textual.theme import Theme

DARK = Theme(
    name="volcp-dark",
    primary="#5fafff",
    secondary="#5fd7d7",
    accent="#ffaf5f",
    warning="#ffd75f",
    error="#ff5f5f",
    success="#5fd787",
    foreground="#dadada",
    background="#121212",
    surface="#1c1c1c",
    panel="#303030",
    dark=True,
)
LIGHT = Theme(
    name="volcp-light",
    primary="#005faf",
    secondary="#008787",
    accent="#af5f00",
    warning="#875f00",
    error="#d70000",
    success="#008700",
    foreground="#1c1c1c",
    background="#ffffff",
    surface="#eeeeee",
    panel="#dadada",
    dark=False,
)
