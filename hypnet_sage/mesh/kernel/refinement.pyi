from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.mesh.kernel.mesh import Mesh

def refine(mesh: Mesh, length: Length, corners: int = 0) -> None: ...
