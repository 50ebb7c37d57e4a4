"""The app's own themes. Their colours are all among xterm's 256, so they look the same there and cost fewer bytes."""

from dataclasses import replace

from textual.theme import BUILTIN_THEMES, Theme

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

# For terminals with 16 colours or none, where only their own palette is sure to be readable.
DARK_16 = replace(
    BUILTIN_THEMES["ansi-dark"], name="volcp-dark-16", primary="ansi_bright_cyan", error="ansi_bright_red"
)
LIGHT_16 = replace(BUILTIN_THEMES["ansi-light"], name="volcp-light-16")

OWN_THEMES = (DARK, LIGHT, DARK_16, LIGHT_16)


def in_sixteen_colours(theme: Theme) -> Theme:
    return DARK_16 if theme.dark else LIGHT_16


def name_to_remember(name: str) -> str:
    """A theme of sixteen colours is remembered as its full twin, since the next terminal may be a better one."""
    return {DARK_16.name: DARK.name, LIGHT_16.name: LIGHT.name}.get(name, name)
