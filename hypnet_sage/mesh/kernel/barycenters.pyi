import numpy as np
from numpy.typing import NDArray

def combinations(
    lifts: NDArray[np.complex128], log_scales: NDArray[np.float64], weights: NDArray[np.float64]
) -> NDArray[np.complex128]: ...
def quadrature(
    lifts: NDArray[np.complex128],
    log_scales: NDArray[np.float64],
    lengths: NDArray[np.float64],
    areas: NDArray[np.float64],
    rule: NDArray[np.float64],
) -> tuple[NDArray[np.complex128], NDArray[np.float64]]: ...
