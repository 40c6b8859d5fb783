import numpy as np
from numpy.typing import NDArray

from hypnet_sage.mesh.kernel.mesh import Mesh

class Layout:
    elements: NDArray[np.intc]
    def __init__(self, mesh: Mesh, fixed_lifts: NDArray[np.intc], spacing: float) -> None: ...
    def rounded(self) -> NDArray[np.complex128]: ...
    def corners(self) -> tuple[NDArray[np.complex128], NDArray[np.float64]]: ...
