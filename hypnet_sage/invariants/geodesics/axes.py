"""
Isometries in balls that bring the origin to a point, and the real line to an axis.

Seen through the inverse of the second, a closed geodesic is the real line. So the side of it on
which a point lies is the sign of an imaginary part.
"""

from hypnet_sage.arithmetic.fields.enclosure import Ball
from hypnet_sage.groups.words.enclosure import Enclosure, translation_to


def image_of_origin(g: Enclosure) -> Ball:
    """Return the point to which an isometry takes 0."""
    return g.beta / g.alpha.conjugate()


def _square_root(z: Ball) -> Ball:
    """Return a square root of a number of modulus 1, away from the cut on the negative axis."""
    if z.real().mid() > 0:
        return z.sqrt()
    return (-z).sqrt() * z.parent()(0, 1)


def onto_axis(g: Enclosure, near: Ball) -> Enclosure:
    r"""
    Return the isometry that takes the real line to the axis of ``g``, in its direction, and 0 to
    the point of the axis that is nearest to a given one.

    ALGORITHM:

    Move the given point to 0, and rotate until `\beta` is positive. The axis then crosses the
    imaginary one at a right angle, at some signed distance `d` from 0. With the translation length
    `\ell`, the entries are `\alpha = \cosh(\ell/2) + i \sinh(\ell/2) \sinh d` and
    `\beta = \sinh(\ell/2) \cosh d`. It remains to translate by `d` along the imaginary axis.

    EXAMPLES:

    The point of the imaginary axis that is nearest to 1/2 is 0, and the axis is the image of the
    real line under a quarter turn::

        sage: from hypnet_sage.invariants.geodesics.axes import onto_axis
        sage: from hypnet_sage.groups.words.enclosure import translation_to
        sage: alpha, beta = onto_axis(translation_to(CBF(I/3)), CBF(1/2))
        sage: I in alpha^2, 0 in beta
        (True, True)
    """
    to_point = translation_to(near)
    alpha, beta = to_point.inverse().times(g).times(to_point)
    if not alpha.real() > 0:
        alpha, beta = -alpha, -beta

    modulus = abs(beta)
    half_angle = _square_root(beta / modulus)
    rotation = Enclosure(half_angle, 0 * half_angle)

    cosh_distance = modulus / (alpha.real() ** 2 - 1).sqrt()
    cosh_half = ((cosh_distance + 1) / 2).sqrt()
    sinh_half = alpha.imag() * cosh_distance / modulus / cosh_half / 2
    balls = beta.parent()
    across = Enclosure(balls(cosh_half), balls(0, sinh_half))
    return to_point.times(rotation).times(across)
