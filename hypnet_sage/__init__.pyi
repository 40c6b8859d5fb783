from hypnet_sage import surfaces
from hypnet_sage.arithmetic.length import Length
from hypnet_sage.disk.from_plane import from_hyperbolic_plane
from hypnet_sage.errors import FormatError, LimitError, PolygonError, PrecisionError
from hypnet_sage.fuchsian.group import FuchsianGroup
from hypnet_sage.net.certificate import Certificate
from hypnet_sage.net.net import EpsilonNet
from hypnet_sage.reading import read_net, read_surface
from hypnet_sage.resources import limits
from hypnet_sage.surface import HyperbolicSurface
from hypnet_sage.sweeps.driver import sweep
from hypnet_sage.triangulation.triangulation import Triangulation, read_triangulation

__version__: str

__all__ = [
    "Certificate",
    "EpsilonNet",
    "FormatError",
    "FuchsianGroup",
    "HyperbolicSurface",
    "Length",
    "LimitError",
    "PolygonError",
    "PrecisionError",
    "Triangulation",
    "from_hyperbolic_plane",
    "limits",
    "read_net",
    "read_surface",
    "read_triangulation",
    "surfaces",
    "sweep",
]
