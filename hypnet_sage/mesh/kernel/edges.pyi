import numpy as np
from numpy.typing import NDArray

from hypnet_sage.certifier.fault import Lift
from hypnet_sage.mesh.kernel.mesh import Mesh

def neighbours(mesh: Mesh, spoke: int) -> list[Lift]: ...
def sinh_squared_half_lengths(mesh: Mesh) -> NDArray[np.float64]: ...
