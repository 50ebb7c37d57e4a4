import numpy as np
import pytest

from volcp_tui.ui import themes
from volcp_tui.ui.drawing.palette import Palette


@pytest.mark.parametrize(("theme", "sign"), [(themes.DARK, 1), (themes.LIGHT, -1)], ids=["dark", "light"])
@pytest.mark.parametrize("ramp", [[f"heat{7 - step}" for step in range(8)], [f"ratio{step}" for step in range(2, 7)]])
def test_each_step_of_heat_stands_further_from_the_page(theme, sign, ramp):
    palette = Palette(theme, has_colour=True)
    channels = np.array([palette.style(name).color.get_truecolor() for name in ramp]) / 255
    luminances = channels**2.2 @ [0.2126, 0.7152, 0.0722]
    assert (sign * np.diff(luminances) > 0).all()
