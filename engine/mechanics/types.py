"""Array shapes used here: (cases,) for a fastening's value, (anchors, cases) for an anchor's."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

#: A force below this share of the load is rounding error, and counts as zero.
NOISE = 1e-9
