"""What a MIP backend is given, and what it answers."""

from dataclasses import dataclass

from scipy.sparse import csr_matrix

from cmsa.model.rows import Floats
from instances.model import Mask

TRUE_ABOVE = 0.5  # a backend gives a binary variable as a float near 0 or 1


@dataclass(frozen=True, eq=False)
class Programme:
    """Maximise objective · x, where matrix · x ≤ upper and x is binary. All numbers are whole.

    Unless it `is_safe_in_floats`, a tolerance of one part in a million could prove a wrong optimum.
    """

    objective: Floats
    matrix: csr_matrix
    upper: Floats
    is_safe_in_floats: bool

    @property
    def variable_count(self) -> int:
        return len(self.objective)

    @property
    def row_count(self) -> int:
        return len(self.upper)


@dataclass(frozen=True, eq=False)
class Answer:
    """A backend's best solution, with its claims about it."""

    chosen: Mask
    objective: float
    bound: float
    is_optimal: bool
