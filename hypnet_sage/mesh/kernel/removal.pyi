from collections.abc import Sequence

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.mesh.kernel.charts import Site
from hypnet_sage.mesh.kernel.mesh import Mesh

def keep_only(mesh: Mesh, vertices: list[int]) -> None: ...
def thin_out(mesh: Mesh, length: Length, first: list[int], ties: bool = False) -> None: ...
def short_edges(
    mesh: Mesh, length: Length, count: int
) -> list[tuple[tuple[int, int], Sequence[Site]]]: ...
