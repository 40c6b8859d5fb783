from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.mesh.kernel.mesh import Mesh

def advance_front(mesh: Mesh, length: Length, first: int) -> None: ...
