r"""
Exact arithmetic in a tower `K(\sqrt{d_1})(\sqrt{d_2})\cdots` of real quadratic extensions.

No `d_k` is a square in the field below it, so a number is zero only if all its coefficients are. No
`d_k` is ever factored. But each square root doubles the number of coefficients and makes them
longer. So the bits of all operands are counted, and a ``LimitError`` is raised when their total
exceeds ``limits.tower``.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from hypnet_sage.arithmetic.fields.common_field import in_one_field
from hypnet_sage.arithmetic.fields.enclosure import Ball, enclose, nonzero_sign, precisions
from hypnet_sage.arithmetic.fields.expression_tree import NumberFieldNode, top_node
from hypnet_sage.arithmetic.fields.formula import Formula, formula_of
from hypnet_sage.arithmetic.fields.real_fields import Real, algebraic, height
from hypnet_sage.arithmetic.fields.roots import field_of_root, isolated_real_root
from hypnet_sage.base.errors import LimitError
from hypnet_sage.base.limits import limits

# in_field_of_bounded_size adjoins at most _MOST_ROOTS square roots to the base field, and returns a
# field whose polynomial has at most _MOST_BITS bits. Sage factors the discriminant of a field of
# degree 2, so such a field is built only if that has at most about _FACTORED_BITS bits.
_MOST_ROOTS = 4
_MOST_BITS = 2**15
_FACTORED_BITS = 160

# The degree of a compositum is often far less than the product of the two degrees. So it is sought
# until that product is so many times the limit.
_DEGREE_ALLOWANCE = 4

_OVERHEAD_BITS = 1000  # Python's overhead for one operation, as bits that take the same time
_OPERANDS_PER_ROOT = 8  # A square root in the base field is counted as so many operands.

_in_one_field = lru_cache(maxsize=16)(in_one_field)


def _too_large() -> LimitError:
    return LimitError(
        "these numbers need too many square roots, or a field with too long a polynomial; use "
        "rational points, or raise limits.degree"
    )


class Tower:
    r"""
    A tower of quadratic extensions, built by evaluating some formulas (see ``formula``).

    The base field holds the numbers that the formulas start from. A square root is adjoined only if
    the tower does not yet contain it. The results of the formulas are in ``values``.

    EXAMPLES::

        sage: from hypnet_sage.arithmetic.fields.formula import formula_of
        sage: from hypnet_sage.arithmetic.fields.tower import Tower
        sage: r2, r3, r6 = (AA(n).sqrt() for n in (2, 3, 6))
        sage: tower = Tower([formula_of((5 + 2*r6).sqrt() - r2 - r3)])
        sage: len(tower.radicands), tower.values[0].sign()
        (2, 0)
    """

    def __init__(
        self, formulas: Sequence[Formula], most_roots: int = 0, most_degree: int = 0
    ) -> None:
        self.radicands: list[TowerNumber] = []
        self._cost = 0
        self._most_roots = most_roots or limits.degree // 2
        self.most_degree = most_degree or limits.degree  # of the base, and of the flattened field
        needed = dict.fromkeys(f for formula in formulas for f in formula.dependencies())
        numbers = {id(x): x for formula in needed for x in formula.numbers()}
        irrational = [x for x in numbers.values() if x.parent() is AA]
        self.base, images = _base_field(irrational, self.most_degree)
        numbers.update(zip(map(id, irrational), images, strict=True))
        self.zero = self.number(0)
        known: dict[Formula, TowerNumber] = {}
        for formula in needed:
            known[formula] = formula.evaluate(
                lambda x: self.number(numbers[id(x)]), known.__getitem__
            )
        self.values = [known[formula] for formula in formulas]

    def number(self, x: Real) -> "TowerNumber":
        """Return an element of the base field as a number of this tower."""
        return TowerNumber(self, 0, self.base(x), None)

    def adjoin(self, radicand: "TowerNumber") -> "TowerNumber":
        """
        Adjoin the positive square root of a number that is not a square, and return that root.
        """
        self.radicands.append(radicand)
        if len(self.radicands) > self._most_roots:
            raise _too_large()
        return TowerNumber(self, len(self.radicands), self.zero, self.number(1))

    def add_cost(self, *operands: Real) -> None:
        """Count the cost of one operation in the base field, and enforce ``limits.tower``."""
        self._cost += _OVERHEAD_BITS + self.base.degree() * sum(map(height, operands))
        if self._cost > limits.tower:
            raise LimitError(
                "undecided: two numbers made of square roots agree as far as they were compared, "
                f"and an exact comparison passes the limit on towers, {limits.tower} bits; use "
                "rational points, or raise limits.tower"
            )


class TowerNumber:
    r"""
    A number of a ``Tower``, stored at the lowest level that contains it.

    At level 0 it is ``a``, an element of the base field. At level `k > 0` it is `a + b\sqrt{d_k}`,
    where ``a`` and ``b`` are numbers of lower levels and ``b`` is not zero.
    """

    __slots__ = ("a", "b", "level", "tower")

    def __init__(self, tower: Tower, level: int, a: Any, b: Any) -> None:
        self.tower = tower
        self.level = level
        self.a = a
        self.b = b

    def _parts(self, level: int) -> tuple["TowerNumber", "TowerNumber"]:
        """Return `a` and `b` at a level that is at least this number's own."""
        return (self.a, self.b) if self.level == level else (self, self.tower.zero)

    def _from_parts(self, level: int, a: "TowerNumber", b: "TowerNumber") -> "TowerNumber":
        return TowerNumber(self.tower, level, a, b) if b else a

    def _norm(self, level: int) -> "TowerNumber":
        a, b = self._parts(level)
        return a * a - b * b * self.tower.radicands[level - 1]

    def __bool__(self) -> bool:
        return bool(self.level or self.a)

    def __neg__(self) -> "TowerNumber":
        return TowerNumber(self.tower, self.level, -self.a, -self.b if self.level else None)

    def __add__(self, other: "TowerNumber") -> "TowerNumber":
        if not (self and other):
            return self or other
        level = max(self.level, other.level)
        if level == 0:
            self.tower.add_cost(self.a, other.a)
            return self.tower.number(self.a + other.a)
        a, b = self._parts(level)
        c, d = other._parts(level)
        return self._from_parts(level, a + c, b + d)

    def __sub__(self, other: "TowerNumber") -> "TowerNumber":
        return self + -other

    def __mul__(self, other: "TowerNumber") -> "TowerNumber":
        if not (self and other):
            return self.tower.zero
        level = max(self.level, other.level)
        if level == 0:
            self.tower.add_cost(self.a, other.a)
            return self.tower.number(self.a * other.a)
        a, b = self._parts(level)
        c, d = other._parts(level)
        radicand = self.tower.radicands[level - 1]
        return self._from_parts(level, a * c + b * d * radicand, a * d + b * c)

    def __invert__(self) -> "TowerNumber":
        if self.level == 0:
            self.tower.add_cost(self.a)
            return self.tower.number(~self.a)
        return self._from_parts(self.level, self.a, -self.b) * ~self._norm(self.level)

    def __truediv__(self, other: "TowerNumber") -> "TowerNumber":
        return self * ~other

    def __abs__(self) -> "TowerNumber":
        return -self if self.sign() < 0 else self

    def sign(self) -> int:
        """Return the sign. The coefficients show a zero, and some ball shows any other sign."""
        return nonzero_sign(self.ball) if self else 0

    def sqrt(self) -> "TowerNumber":
        """Return the square root of a number that is not negative, adjoining it if necessary."""
        root = self._root(len(self.tower.radicands))
        return self.tower.adjoin(self) if root is None else abs(root)

    def _root(self, level: int) -> "TowerNumber | None":
        r"""
        Return a square root of this number in the field of the first ``level`` roots, or ``None``.

        ALGORITHM:

        Write the number as `a + b\sqrt d`, and look for a root `u + v\sqrt d`, so that
        `a = u^2 + dv^2` and `b = 2uv`. If `b = 0`, then `a` or `ad` must be a square one level
        below. Otherwise the norm `a^2 - db^2` must be the square of `n = \pm(u^2 - dv^2)`. Then
        `u^2` is one of `(a \pm n)/2`, and `v = b/(2u)`. Each of these square roots is sought one
        level below, by recursion.
        """
        if level == 0:
            self.tower.add_cost(*[self.a] * _OPERANDS_PER_ROOT)
            return self.tower.number(self.a.sqrt()) if self.a.is_square() else None
        a, b = self._parts(level)
        d = self.tower.radicands[level - 1]
        if not b:
            u = a._root(level - 1)
            if u is not None:
                return u
            dv = (a * d)._root(level - 1)
            return None if dv is None else self._from_parts(level, self.tower.zero, dv / d)
        n = self._norm(level)._root(level - 1)
        if n is None:
            return None
        half = self.tower.number(QQ(1) / 2)
        for square in ((a + n) * half, (a - n) * half):
            u = square._root(level - 1)
            if u:
                return self._from_parts(level, u, b * half / u)
        return None

    def coefficients(self, level: int) -> list[Real]:
        """Return the coefficients in the basis of products of the first ``level`` square roots."""
        if level == 0:
            return [self.a]
        return [x for part in self._parts(level) for x in part.coefficients(level - 1)]

    def ball(self, bits: int) -> Ball:
        """Return a ball round this number."""
        if self.level == 0:
            return enclose(self.a, bits)
        root = self.tower.radicands[self.level - 1].ball(bits).sqrtpos()
        return self.a.ball(bits) + self.b.ball(bits) * root


def _base_field(numbers: Sequence[Real], most_degree: int) -> tuple[Any, list[Real]]:
    """
    Return a number field that holds some numbers of ``AA``, and the numbers as its elements.

    The generators are joined one at a time, so that a field that is too large is never built.
    """
    as_polynomials = [_as_polynomial(x) for x in numbers]
    generators = list({id(generator): generator for _, generator in as_polynomials}.values())
    field = QQ
    images = []
    for k, generator in enumerate(generators):
        if field.degree() * generator.degree() > _DEGREE_ALLOWANCE * most_degree:
            raise _degree_too_high(most_degree)
        images = _in_one_field(tuple(generators[: k + 1]))
        field = images[0].parent()
        if field.degree() > most_degree:
            raise _degree_too_high(most_degree)
    image_of = dict(zip(map(id, generators), images, strict=True))
    return field, [polynomial(image_of[id(generator)]) for polynomial, generator in as_polynomials]


def _degree_too_high(most_degree: int) -> LimitError:
    return LimitError(
        f"these numbers lie in no field of degree up to {most_degree}; raise limits.degree"
    )


def _as_polynomial(x: Real) -> tuple[Any, Real]:
    """
    Return a rational polynomial `f` and a number `t` of ``AA`` with `f(t) = x`.

    If Sage already holds ``x`` in a real number field, `t` is its generator. Otherwise `t` is
    ``x``.
    """
    node = top_node(x)
    if isinstance(node, NumberFieldNode) and not node.generator.is_complex():
        return node.element.polynomial(), node.generator.root_as_algebraic()
    return QQ["y"].gen(), x


def in_field_of_bounded_size(numbers: Sequence[Real], most_degree: int = 0) -> list[Real] | None:
    r"""
    Return some numbers in one number field, or ``None`` if that field would be too large.

    The field may need at most four square roots over a base field, and its degree may not exceed
    ``most_degree``, or ``limits.degree`` if that is 0. The size of its polynomial is bounded too.

    EXAMPLES::

        sage: from hypnet_sage.arithmetic.fields.tower import in_field_of_bounded_size
        sage: a, b = in_field_of_bounded_size([AA(2).sqrt(), AA(10^500 + 1).sqrt()])
        sage: a.parent().degree(), a^2, b^2 - 10^500, a > 0, b > 0
        (4, 2, 1, True, True)
        sage: in_field_of_bounded_size([AA(p).sqrt() for p in primes(100)]) is None
        True
    """
    try:
        tower = Tower([formula_of(algebraic(x)) for x in numbers], _MOST_ROOTS, most_degree)
        return flattened(tower, _MOST_BITS)
    except LimitError:
        return None


def flattened(tower: Tower, most_bits: int) -> list[Real]:
    r"""
    Return the values of a tower in one absolute number field, or raise a ``LimitError`` if its
    polynomial would have more than ``most_bits`` bits.

    ALGORITHM:

    Let `t` generate the base field. For all but finitely many integers `w`, the number
    `t + \sum_k w^k \sqrt{d_k}` is a primitive element of the tower. Try `w = 1, 2, \dots` until its
    powers are a basis over the rationals. Linear algebra then gives its minimal polynomial and the
    coordinates of the values. If the field would be quadratic with a long discriminant, which Sage
    would try to factor, `\sqrt 2` or `\sqrt 3` is adjoined first.
    """
    if not any(x.level for x in tower.values):
        return [x.a for x in tower.values]
    is_quadratic = tower.base is QQ and len(tower.radicands) == 1
    if is_quadratic and 2 * height(tower.radicands[0].a) > _FACTORED_BITS:
        has_root_of_two = (2 * tower.radicands[0].a).is_square()
        tower.adjoin(tower.number(3 if has_root_of_two else 2))
    powers = _primitive_powers(tower, most_bits)
    *basis, highest_power = powers
    # The polynomial is short and quick to find. The inverse of this matrix would be neither.
    basis_rows = _rows(basis)
    (highest_row,) = basis_rows.solve_left(_rows([highest_power]))
    polynomial = QQ["y"]([*-highest_row, 1])
    if sum(2 * height(c) for c in polynomial) > most_bits:
        raise _too_large()
    primitive = powers[1]
    root = isolated_real_root(polynomial, map(primitive.ball, precisions()))
    field = field_of_root(polynomial, root, check=False)
    return [field(list(row)) for row in basis_rows.solve_left(_rows(tower.values))]


def _rows(numbers: Sequence[TowerNumber]) -> Any:
    """Return the matrix whose rows are the rational coefficients of some numbers."""
    levels = len(numbers[0].tower.radicands)
    return matrix(QQ, [[q for c in x.coefficients(levels) for q in c.list()] for x in numbers])


def _primitive_powers(tower: Tower, most_bits: int) -> list[TowerNumber]:
    r"""Return the powers `1, p, \dots, p^n` of a primitive element `p` of a tower of degree `n`."""
    levels = len(tower.radicands)
    degree = tower.base.degree() * 2**levels
    for weight in count(1):  # all but finitely many give a primitive element
        generator = tower.number(0 if tower.base is QQ else tower.base.gen())
        for level in range(1, levels + 1):
            generator += TowerNumber(tower, level, tower.zero, tower.number(weight**level))
        powers = [tower.number(1)]
        while len(powers) <= degree:
            powers.append(powers[-1] * generator)
            bits = max(map(height, powers[-1].coefficients(levels)))
            if degree > tower.most_degree or bits > most_bits:
                raise _too_large()
        if _rows(powers[:-1]).rank() == degree:
            break
    return powers
