import numpy as np
from numpy.typing import NDArray

def measures_in_doubles(squares: NDArray[np.float64]) -> tuple[NDArray[np.float64], ...]: ...
