"""
The option ``labels``: which things in a picture are labelled, and with what text.

``lettering`` decides where the labels go.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, NamedTuple

from hypnet_sage.arithmetic.amounts import within_memory
from hypnet_sage.base.arguments import one_of, whole_number
from hypnet_sage.base.errors import abridged
from hypnet_sage.io.plot.colors import Color
from hypnet_sage.io.plot.curves import Complexes

KINDS = ("vertices", "points", "sides", "geodesics")  # in the order in which they choose places


class Things(NamedTuple):
    """
    The things of one kind in a picture, numbered from 0, with one of the ``colors`` for each.

    Each row of ``shapes`` is a point, or the two ends of a segment, and ``numbers`` says which
    thing it shows. A thing may be shown several times, by its lifts or by its arcs. Its default
    label is its number, as a subscript of the ``letter`` if there is one.

    The label of a segment goes on its right (``side`` is -1), on its left (1), or across it (0).
    The first of the ``sides`` is preferred.
    """

    letter: str
    colors: Sequence[Color]
    numbers: Sequence[int]
    shapes: Complexes
    sides: tuple[int, ...] = (-1, 1)

    def default(self, number: int) -> str:
        """Return the label of a thing for which the user gives no text."""
        return f"${self.letter}_{{{number}}}$" if self.letter else str(number)


def requested_labels(labels: Any) -> dict[str, Any]:
    """Return the option as a dictionary from kinds to ``True``, or to the user's texts."""
    if labels is None or labels is False:
        return {}
    if labels is True:
        return dict.fromkeys(KINDS, True)
    if isinstance(labels, Mapping):
        _check_kinds(labels)
        # A picture may be drawn twice, and an iterator can be read only once.
        return {
            kind: _as_list(given) if isinstance(given, Iterator) else given
            for kind, given in labels.items()
            if not (given is None or given is False)
        }
    if not isinstance(labels, Iterable):
        raise TypeError(f"labels must be True, a list or a dictionary, not {type(labels).__name__}")
    kinds = _as_list(labels)
    _check_kinds(kinds)
    return dict.fromkeys(kinds, True)


def _check_kinds(kinds: Iterable[Any]) -> None:
    for kind in kinds:
        try:
            one_of(KINDS, kind, "thing to label")
        except ValueError as error:
            raise ValueError(f"{error}; give texts as labels={{'sides': ['a', 'b']}}") from None


def _as_list(given: Iterable[Any]) -> list[Any]:
    """Return the items of an iterable, where a string counts as one item."""
    return [given] if isinstance(given, str) else within_memory(given, "labels")


def own_texts(kind: str, given: Any, count: int) -> dict[int, str]:
    """Return the user's texts for ``count`` things of a kind, by the numbers of the things."""
    name = f"labels[{kind!r}]"
    if isinstance(given, Mapping):
        texts = {whole_number(k, f"a key of {name}"): text for k, text in given.items()}
        last = max(texts, default=-1)
        if last >= count:
            raise ValueError(
                f"{name} has the key {abridged(last)}, but the {kind} are numbered from 0, "
                f"and the picture has {count}"
            )
    elif isinstance(given, Iterable) and not isinstance(given, Set):
        texts = dict(enumerate(_as_list(given)))
        if len(texts) != count:
            raise ValueError(
                f"{name} needs one text for each of the {count} {kind}, and has {len(texts)}; "
                "give a list of them all, or a dictionary such as {0: 'a'}"
            )
    else:
        raise TypeError(f"{name} must be True, a list or a dictionary, not {type(given).__name__}")
    return {k: str(text) for k, text in texts.items() if text is not None and str(text).strip()}


def in_order(letter: str, colors: Sequence[Color], shapes: Complexes) -> Things:
    """Return things that are each shown once, in the order of their numbers."""
    return Things(letter, colors, range(len(shapes)), shapes)
