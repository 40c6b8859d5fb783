"""The colours of a picture."""

import colorsys
from typing import Any, TypeAlias

from hypnet_sage.base.errors import shortened

Color: TypeAlias = tuple[float, ...]

BLACK: Color = (0.0, 0.0, 0.0)
WHITE: Color = (1.0, 1.0, 1.0)
INK: Color = (0.16, 0.2, 0.3)
PAPER: Color = (0.965, 0.96, 0.94)
GREY: Color = (0.5, 0.52, 0.58)
CHARCOAL: Color = (0.25, 0.25, 0.25)
FAINT: Color = (0.72, 0.74, 0.78)
BLUE: Color = (0.0, 0.447, 0.698)
GREEN: Color = (0.0, 0.62, 0.451)
ORANGE: Color = (0.902, 0.624, 0.0)
VERMILION: Color = (0.835, 0.369, 0.0)
RED: Color = (0.85, 0.05, 0.1)
TEAL: Color = (0.0, 0.36, 0.42)
PURPLE: Color = (0.42, 0.16, 0.6)

# The first six are from Okabe and Ito's palette, which colour-blind readers can tell apart.
_PALETTE: list[Color] = [
    BLUE,
    VERMILION,
    GREEN,
    (0.8, 0.475, 0.655),
    ORANGE,
    (0.337, 0.706, 0.914),
    (0.35, 0.35, 0.75),
    (0.55, 0.35, 0.15),
    (0.55, 0.65, 0.1),
    (0.62, 0.05, 0.25),
]

# Geodesics may run along sides, and so their first colours are not those of the first sides.
_GEODESIC_PALETTE: list[Color] = [
    PURPLE,
    (0.4, 0.8, 0.2),
    (0.5, 0.0, 0.15),
    (1.0, 0.45, 0.55),
    (0.0, 0.45, 1.0),
    (0.85, 0.6, 1.0),
    (0.55, 0.35, 0.0),
    (0.4, 0.4, 0.55),
    (0.4, 0.05, 0.3),
    (0.6, 0.6, 0.3),
    (1.0, 0.55, 0.8),
    (0.6, 0.4, 0.8),
]

# A hue is a fraction of a full turn.
_BLUE_HUE = 0.57
_GOLDEN_ANGLE = (3 - 5**0.5) / 2


def distinct(count: int) -> list[Color]:
    """Return ``count`` different colours for the sides of a domain."""
    return _PALETTE[:count] if count <= len(_PALETTE) else _spread_hues(count)


def for_geodesics(count: int) -> list[Color]:
    """Return ``count`` different colours. None of them depends on how many follow it."""
    return _GEODESIC_PALETTE[:count] + _spread_hues(count - len(_GEODESIC_PALETTE))


def _spread_hues(count: int) -> list[Color]:
    """Return colours whose successive hues are a golden angle apart, and so easy to tell apart."""
    colors: list[Color] = []
    for k in range(count):
        hue = _BLUE_HUE + k * _GOLDEN_ANGLE
        brightness = 0.85 - k % 3 * 0.13
        colors.append(colorsys.hsv_to_rgb(h=hue, s=0.75, v=brightness))
    return colors


def translucent(color: Color, opacity: float) -> Color:
    """Return the colour with an opacity between 0 and 1."""
    return (*color, opacity)


def lighter(color: Color, white: float = 0.2) -> Color:
    """Return a colour with some white in it."""
    return tuple(white + (1 - white) * part for part in color)


def darker(color: Color) -> Color:
    """Return a colour with a little black in it."""
    return tuple(0.8 * part for part in color)


def rgb(color: Any) -> Color:
    """Return any of Sage's ways to name a colour as red, green and blue."""
    from sage.plot.colors import to_mpl_color

    try:
        return tuple(map(float, to_mpl_color(color)))
    except ValueError:
        raise ValueError(f"unknown color {shortened(color)}") from None
