"""
Finite covers, each of which is a ``Covering``: a base and an action of its group on sheets.

``random_action.py`` draws an action of a surface group. ``triangle.py`` makes the base of a
triangle group, and the polygons of its covers, from the exact geometry in ``kite.py``.
"""
