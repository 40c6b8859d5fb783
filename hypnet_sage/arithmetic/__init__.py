"""
Exact real numbers: the fields that they lie in, their signs, and the balls that enclose them.

Begin with ``fields`` (which numbers are allowed), ``enclosure`` (Arb balls round them) and
``signs``; ``values`` has reciprocals and doubles. The other modules fall into five groups.

- ``length`` has the public class ``Length``, an exact hyperbolic length. ``length_sums`` adds
  lengths, ``decimals`` formats them, and ``coercion`` fits them into Sage's arithmetic.

- ``conversion`` makes a user's input exact, with the help of ``numerals``, ``floats``,
  ``embeddings``, ``notation``, ``from_sympy``, ``expressions`` and ``symbolic``; ``recognition``
  finds algebraic numbers in disguise. ``seeds`` reads random seeds. ``typesetting`` writes LaTeX,
  and ``amounts`` writes rough counts for messages.

- ``terms`` parses constants such as ``arccosh(3)/2`` without Sage's symbolic ring, and
  ``liouville`` proves their signs. The verifier of net files uses these two.

- ``common_field``, ``compositum``, ``evaluation``, ``reduced_field`` and ``roots`` build number
  fields that hold given numbers, and ``elimination`` one that holds a crossing of two curves.

- ``quadratic`` adjoins the one square root that a circumcenter needs. ``formula``, ``tower`` and
  ``guard`` compute with nested square roots at a bounded cost.

Sage's modules can be imported only after its library has been initialised. The other packages
depend on this one, so importing it does that.

REFERENCES: [Sage]_ for the exact fields, and [Joh2017]_ for the balls.
"""

import warnings
from importlib import import_module
from importlib.util import find_spec

try:
    if find_spec("sage.all__sagemath_flint"):
        for _part in ("flint", "pari", "modules"):
            import_module(f"sage.all__sagemath_{_part}")
    else:
        import_module("sage.all")
        # Sage 9.5 triggers this warning itself, when it searches for the roots of a polynomial.
        warnings.filterwarnings("ignore", "non-integer arguments to randrange", module=".*sage")
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "hypnet_sage needs SageMath: install it with the pip of your Sage (see doc/install.md), "
        f"or with its own Sage by 'pip install \".[passagemath]\"' ({error})"
    ) from error
