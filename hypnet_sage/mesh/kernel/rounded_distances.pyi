from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.mesh.kernel.rounded_faces import RoundedFaces

def distances(
    faces: RoundedFaces, sources: NDArray[Any], targets: NDArray[Any]
) -> NDArray[np.float64]: ...
def nearest_lifts(
    faces: RoundedFaces, sources: NDArray[Any], targets: NDArray[Any]
) -> tuple[NDArray[np.float64], NDArray[np.complex128]]: ...
def injectivity_radii(faces: RoundedFaces, places: NDArray[Any]) -> NDArray[np.float64]: ...
