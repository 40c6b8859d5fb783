"""The way from the arguments of ``S.epsilon_net`` to the algorithm that they choose."""

from collections.abc import Iterable

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.refinement.compiled import build_frontal_net, build_net
from hypnet_sage.mesh.refinement.first_points import FirstPoints
from hypnet_sage.mesh.refinement.method import Method
from hypnet_sage.mesh.refinement.papers import build_as_in_papers
from hypnet_sage.net.directions import directions_to, listed_points
from hypnet_sage.net.net import EpsilonNet


def new_net(
    surface: object,
    quotient: Quotient,
    epsilon: Length,
    method: Method,
    points: Iterable[object] | None,
    progress: bool,
) -> EpsilonNet:
    """Return a net of a surface, which begins with ``points`` if there are any."""
    given = [] if points is None else listed_points(quotient, points)
    if not method.is_compiled():
        quotient = quotient.with_one_sheet()
    first = FirstPoints(given, directions_to(quotient, given)) if given else None
    if method.is_compiled():
        build = build_frontal_net if method.algorithm == "frontal" else build_net
        record, statistics = build(quotient, epsilon, progress, first=first)
    else:
        record, statistics = build_as_in_papers(method, quotient, epsilon, progress, first)
    fixed_lifts = None if first is None else first.fixed_lifts
    return EpsilonNet(surface, quotient, epsilon, record, statistics, fixed_lifts)
