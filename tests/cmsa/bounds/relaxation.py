"""The LP relaxation by SciPy, written apart from the solvers' own formulation."""

import numpy as np
from scipy.optimize import linprog

NAMES = ["a120-90-24", "b120-90-90", "c120-30-24,costs=0..5", "f60-50-200"]
RATIOS = [0.2, 0.6]


def lp_optimum(instance, budget):
    identity = np.eye(instance.m + instance.n)
    y = identity[: instance.m]
    x = identity[instance.m :]

    implications = [y[customer] - x[requested] for customer, requested in instance.requests]
    implications += [x[after] - x[before] for before, after in instance.prerequisites]
    rows = [*implications, instance.costs @ x]
    upper = [0] * len(implications) + [budget]

    return -linprog(-instance.weights @ y, rows, upper, bounds=(0, 1)).fun
