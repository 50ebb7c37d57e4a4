import numpy as np
import pytest
from rich.color import ColorSystem

from volcp_tui.ui.drawing.palette import DARK, LIGHT, Palette


@pytest.mark.parametrize(("theme", "sign"), [(DARK, 1), (LIGHT, -1)], ids=["dark", "light"])
@pytest.mark.parametrize("ramp", [[f"heat{7 - step}" for step in range(8)], [f"ratio{step}" for step in range(2, 7)]])
def test_each_step_of_heat_stands_further_from_the_page(theme, sign, ramp):
    palette = Palette(theme, has_colour=True)
    channels = np.array([palette.style(name).color.get_truecolor() for name in ramp]) / 255
    luminances = channels**2.2 @ [0.2126, 0.7152, 0.0722]
    assert (sign * np.diff(luminances) > 0).all()


@pytest.mark.parametrize("theme", [DARK, LIGHT], ids=["dark", "light"])
def test_tints_stay_faint_and_apart_among_256_colours(theme):
    palette = Palette(theme, has_colour=True, has_true_colour=False)

    def as_shown(name):
        return np.array(palette.style(f"text on {name}").bgcolor.downgrade(ColorSystem.EIGHT_BIT).get_truecolor())

    risen, fallen, expected = (
        np.abs(as_shown(name) - as_shown("page")).max() for name in ("risen", "fallen", "expected")
    )
    assert 0 < fallen < risen <= 45
    assert 0 < expected <= 45
