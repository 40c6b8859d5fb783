from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.mesh.kernel.rounded_faces import RoundedFaces

def values_and_gradients(
    faces: RoundedFaces,
    first_corners: NDArray[np.intc],
    coefficients: NDArray[np.float64],
    degree: int,
    places: NDArray[Any],
) -> tuple[NDArray[np.float64], NDArray[np.complex128]]: ...
