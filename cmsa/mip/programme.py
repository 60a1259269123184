"""What a MIP backend is given, and what it answers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from instances.model import Mask


@dataclass(frozen=True)
class Effort:
    limit: float  # seconds, or units of work where it is counted
    nodes: int | None = None
    is_counted: bool = False


@dataclass(frozen=True, eq=False)
class Programme:
    """Maximise objective · x, where matrix · x ≤ upper and x is binary. All numbers are whole."""

    objective: NDArray[np.float64]
    matrix: csr_matrix
    upper: NDArray[np.float64]
    is_safe_in_floats: (
        bool  # False: a tolerance of one part in a million could prove a wrong optimum
    )


@dataclass(frozen=True, eq=False)
class Answer:
    chosen: Mask
    objective: float
    bound: float
    is_optimal: bool
