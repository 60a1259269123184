"""Construct, Merge, Solve & Adapt (Blum, Pinacho, López-Ibáñez and Lozano, 2016)."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from instances.files.errors import Argument, InputError

Components = NDArray[np.bool_]


class Strategy(Protocol):
    """What CMSA must know of a problem. A subclass need not write `observe`.

    A solution is a set of components, such as a graph's vertices, given as a boolean array with an
    entry for each component. The strategy keeps its own random numbers and its best solution.

    Attributes:
        component_count: The length of those arrays.

    Example:
        >>> import numpy as np
        >>> from cmsa import Strategy, run_cmsa
        >>> class TwoHeaviest(Strategy):
        ...     weights = np.array([5, 9, 1, 7, 3])
        ...     component_count = len(weights)
        ...     rng = np.random.default_rng(1)
        ...     best = 0
        ...
        ...     def construct(self, count):
        ...         return [self.rng.permutation(5) < 2 for _ in range(count)]
        ...
        ...     def solve(self, pool):
        ...         chosen = self.weights >= np.sort(self.weights[pool])[-2]
        ...         self.best = max(self.best, int(self.weights[chosen & pool].sum()))
        ...         return chosen & pool
        >>> strategy = TwoHeaviest()
        >>> run_cmsa(strategy, n_a=1, age_max=0, should_stop=lambda: strategy.best == 16)
        >>> strategy.best
        16
    """

    component_count: int

    @abstractmethod
    def construct(self, count: int) -> Iterable[Components]:
        """Build new solutions, with some randomness.

        Args:
            count: How many. Fewer will do where time is up.

        Returns:
            Each one's components.
        """

    @abstractmethod
    def solve(self, pool: Components) -> Components:
        """Solve the sub-instance that has only the pool's components, usually as a MIP.

        Args:
            pool: The components that may be used.

        Returns:
            The components of the best solution found; all false where none was found.
        """

    def observe(self) -> None:
        """Called as each iteration ends: a place to count, to log or to adapt."""
        return  # without a statement, type checkers take the method as abstract


def run_cmsa(strategy: Strategy, n_a: int, age_max: int, should_stop: Callable[[], bool]) -> None:
    """Run CMSA on any problem. The strategy holds the best solution afterwards.

    Args:
        strategy: The problem's constructions, and its solver for sub-instances.
        n_a: The constructions in each iteration.
        age_max: The iterations for which a component stays in the pool without being used.
        should_stop: Asked before each Construct step and each Solve step.

    Raises:
        InputError: If `n_a` is under 1, `age_max` is under 0, or the strategy gives anything but
            a boolean array of `component_count` entries.

    Example:
        >>> import time
        >>> from cmsa import run_cmsa
        >>> from examples.dominating_set.dominating_set import DominatingSet
        >>> ring = [[vertex, (vertex + 1) % 9, (vertex - 1) % 9] for vertex in range(9)]
        >>> strategy = DominatingSet(ring, seed=1, deadline=time.monotonic() + 60)
        >>> run_cmsa(strategy, n_a=5, age_max=2, should_stop=lambda: strategy.best_size <= 3)
        >>> strategy.best_size
        3
    """
    if n_a < 1:
        raise InputError(Argument("n_a"), f" must be at least 1, not {n_a}")
    if age_max < 0:
        raise InputError(Argument("age_max"), f" must be at least 0, not {age_max}")

    pool = _Pool(strategy.component_count)

    while not should_stop():
        for components in strategy.construct(n_a):
            pool.merge(components)

        if should_stop():
            break

        used = strategy.solve(pool.members.copy())
        pool.adapt(used, age_max)
        strategy.observe()


class _Pool:
    """The components of the sub-instance, each with the iterations since it was last used."""

    def __init__(self, component_count: int) -> None:
        self.members = np.zeros(component_count, dtype=np.bool_)
        self._ages = np.zeros(component_count, dtype=np.int64)

    def merge(self, components: Components) -> None:
        """A new component has age 0, and one that is already in the pool keeps its age."""
        self._check(components)
        self._ages[components & ~self.members] = 0
        self.members |= components

    def adapt(self, used: Components, age_max: int) -> None:
        self.merge(used)
        self._ages = np.where(used, 0, self._ages + 1)
        self.members &= self._ages <= age_max

    def _check(self, components: object) -> None:
        # NumPy would take a list of indices, or an array of one entry, for something else.
        if not isinstance(components, np.ndarray):
            found = f"a {type(components).__name__}"
        elif components.dtype != np.bool_ or components.shape != self.members.shape:
            found = f"an array of {components.dtype} with shape {components.shape}"
        else:
            return

        expected = f"a boolean array of {len(self.members)} entries"
        raise InputError(Argument("strategy"), f" must give a solution as {expected}, not {found}")
