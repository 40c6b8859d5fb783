"""The options that choose how a net is built, and which of them go together."""

from dataclasses import dataclass

from hypnet_sage.base.arguments import one_of
from hypnet_sage.mesh.exact.walks import WALKS
from hypnet_sage.mesh.refinement.centers import rounded_center, true_center
from hypnet_sage.mesh.refinement.face_queue import ORDERS

ALGORITHMS = ("compiled", "frontal", "cross_ratio", "dirichlet")
CENTERS = {"rational": rounded_center, "exact": true_center}


@dataclass(frozen=True)
class Method:
    """
    The options of ``HyperbolicSurface.epsilon_net`` that choose how a net is built.

    A ``ValueError`` is raised for an unknown option, and for one that the algorithm would ignore.
    """

    algorithm: str
    order: str
    walk: str
    circumcenters: str

    def __post_init__(self) -> None:
        one_of(ALGORITHMS, self.algorithm, "algorithm")
        one_of(CENTERS, self.circumcenters, "kind of circumcenters")
        if self.circumcenters == "exact" and self.algorithm == "frontal":
            raise ValueError(
                "circumcenters='exact' cannot go with algorithm='frontal', whose points are not "
                "circumcenters"
            )
        one_of(ORDERS, self.order, "order")
        if self.order != "fifo" and self.algorithm in ("compiled", "frontal"):
            raise ValueError(f"order={self.order!r} needs algorithm='cross_ratio' or 'dirichlet'")
        one_of(WALKS, self.walk, "walk")
        if self.walk != "visibility" and self.algorithm != "cross_ratio":
            raise ValueError(f"walk={self.walk!r} needs algorithm='cross_ratio'")

    def is_compiled(self) -> bool:
        """Return whether ``compiled.py`` builds the net, and not ``papers.py``."""
        return self.algorithm in ("compiled", "frontal") and self.circumcenters == "rational"
