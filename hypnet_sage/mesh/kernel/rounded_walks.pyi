from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.mesh.kernel.rounded_faces import RoundedFaces

def places_of(
    faces: RoundedFaces,
    first_face: int,
    alpha: complex,
    beta: complex,
    points: NDArray[np.complex128],
) -> NDArray[Any]: ...
