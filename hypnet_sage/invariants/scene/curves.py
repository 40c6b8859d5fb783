"""
The sides of a tiling, closed geodesics and paths, cut into short pieces that each lie near a site.

A piece is an interval of the real line round 0, and a place that takes it to the surface.
"""

import cmath
import math
from collections.abc import Sequence
from functools import cache, reduce
from typing import NamedTuple

from hypnet_sage.arithmetic.fields.enclosure import complex_balls
from hypnet_sage.base.retries import PrecisionTooLow
from hypnet_sage.base.words import Word
from hypnet_sage.disk.isometry import IDENTITY, Isometry
from hypnet_sage.disk.point import Point, same_points
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.groups.polygon.pairing import vertex_cycles
from hypnet_sage.groups.words.enclosure import Enclosure, translation_to
from hypnet_sage.invariants.geodesics.axes import image_of_origin, onto_axis
from hypnet_sage.invariants.scene.cells import ACCURACY, frame_at
from hypnet_sage.invariants.scene.walking import Position, Walker
from hypnet_sage.io.viewer.scene import Path, Place

_LONGEST_PIECE = 1.5


class Corner(NamedTuple):
    """An isometry that takes 0 to a vertex of a polygon, and its position."""

    frame: Enclosure
    position: Position


def _shift(distance: float, bits: int) -> Enclosure:
    """Enclose the translation along the real line by a distance."""
    half = complex_balls(bits)(distance / 2)
    return Enclosure(half.cosh(), half.sinh())


def _path(walker: Walker, start: Position, length: float) -> Path:
    """Return the image of the interval from 0 to ``length``."""
    # The number of pieces is odd, so that the middle of one of them is that of the path.
    count = 2 * math.floor((length / _LONGEST_PIECE + 1) / 2) + 1
    piece = length / count
    forward = _shift(piece, walker.bits)
    position = walker.settled(start.times(_shift(piece / 2, walker.bits)))
    places = [position.place()]
    for _ in range(count - 1):
        position = walker.settled(position.times(forward))
        places.append(position.place())
    return Path(places, piece)


def closed_path(g: Isometry, walker: Walker) -> Path:
    """Return one period of the axis of a translation."""
    origin = complex_balls(walker.bits).zero()
    onto = onto_axis(Enclosure.of(g, walker.bits), origin)
    period = _path(walker, walker.located(onto), float(g.translation_length()))
    return period._replace(is_closed=True)


def side_path(walker: Walker, corners: Sequence[Corner], side: int) -> Path:
    """Return a side of a polygon."""
    start = corners[side]
    end = corners[(side + 1) % len(corners)]
    between = start.frame.inverse().times(end.frame)
    if between.beta.accuracy() < ACCURACY:
        raise PrecisionTooLow
    length = 2 * float(between.beta.abs().arcsinh())
    origin = complex_balls(walker.bits).zero()
    turn = onto_axis(translation_to(image_of_origin(between)), origin)
    return _path(walker, start.position.times(turn), length)


def corners_of_polygon(vertices: Sequence[Point], walker: Walker) -> list[Corner]:
    """Return the corners of a polygon that has these exact vertices."""
    frames = [frame_at(vertex, walker.bits) for vertex in vertices]
    return [Corner(frame, walker.located(frame)) for frame in frames]


def path_between(p: Point, q: Point, walker: Walker) -> Path:
    """Return the segment between two points of the disk, which may be equal."""
    ends = corners_of_polygon([p, q], walker)
    if same_points([p], [q]):
        return Path([ends[0].position.place()], 0)
    return side_path(walker, ends, 0)


def corners_of_surface(quotient: Quotient, walker: Walker) -> list[Corner]:
    """Return the corners of a surface's polygon. For a cover, the exact polygon is not made."""
    if quotient.degree == 1:
        return corners_of_polygon(quotient.base.vertices, walker)
    tiles = quotient.tiles
    identity = Enclosure.of(IDENTITY, walker.bits)
    generators = [Enclosure.of(g, walker.bits) for g in tiles.generators]

    @cache
    def product(word: Word) -> Enclosure:
        factors = [generators[k - 1] if k > 0 else generators[-k - 1].inverse() for k in word]
        return reduce(Enclosure.times, factors, identity)

    def moved(corner: Corner, motion: Enclosure) -> Corner:
        return Corner(corner.frame.times(motion), walker.settled(corner.position.times(motion)))

    origins = {0: Corner(identity, walker.origin())}
    for tile, side in tiles.cut.tree.items():
        parent, _ = side
        origins[tile] = moved(origins[parent], product(tiles.step(side)))
    return [
        moved(origins[tile], frame_at(tiles.corner((tile, k)), walker.bits))
        for tile, k in tiles.cut.boundary
    ]


def _angle(corners: Sequence[Corner], vertex: int) -> float:
    """Return the angle at a vertex of a convex polygon."""
    back = corners[vertex].frame.inverse()
    before = image_of_origin(back.times(corners[vertex - 1].frame))
    after = image_of_origin(back.times(corners[(vertex + 1) % len(corners)].frame))
    ratio = before / after
    if ratio.accuracy() < ACCURACY:
        raise PrecisionTooLow
    return abs(cmath.phase(complex(ratio)))


def cone_points(
    vertices: Sequence[Point], pairing: Sequence[int], walker: Walker
) -> list[tuple[Place, int]]:
    """
    Return the place and the order of each cone point of a Dirichlet domain.

    It is the middle of a side that is its own partner, or a vertex cycle of under a full turn.
    """
    corners = corners_of_polygon(vertices, walker)
    half_turns = [side for side, partner in enumerate(pairing) if side == partner]
    points = [(side_path(walker, corners, side).middle(), 2) for side in half_turns]
    for cycle in vertex_cycles(pairing):
        angle = sum(_angle(corners, vertex) for vertex in cycle)
        order = round(2 * math.pi / angle)
        if order > 1:
            points.append((corners[cycle[0]].position.place(), order))
    return points
