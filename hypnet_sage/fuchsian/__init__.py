"""
Cocompact Fuchsian groups, with or without torsion.

Begin with ``group.py``, whose class ``FuchsianGroup`` is what a user holds. It reads arguments, and
leaves the work to one of the classes of ``kinds.py``: a group is given by matrices, or is a
triangle group. In ``of_surface.py`` are the group of a surface, and its normaliser.

- ``domain.py`` finds a Dirichlet domain, and with it the signature, words and a presentation.
- ``actions.py`` checks the actions on sheets whose stabilisers are surface groups, and
  ``subgroups.py`` finds one of small degree.
- ``quaternion.py`` is one more kind, the units of an order of ``algebra.py``, which ``units.py``
  finds. ``given_algebra.py`` reads the algebra.
- ``congruence.py`` has the actions of the (2, 3, 7) group on its congruence quotients.
- ``traces.py`` has the invariant trace field, and the test for arithmeticity.
"""

import hypnet_sage.arithmetic  # noqa: F401  (importing it initialises Sage)
