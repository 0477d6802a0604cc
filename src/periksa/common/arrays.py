"""Names the kinds of numpy array that pass between the packages."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Rows = NDArray[np.intp]  # numbers of rows, to index with
Mask = NDArray[np.bool_]
