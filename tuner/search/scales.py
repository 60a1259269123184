"""Tables of candidates by blocks, put on a scale on which instances compare. NaN is no score.

Of n instances, block b is on instance b % n.
"""

from collections.abc import Callable

import numpy as np

from tuner.statistics import Floats

_MAX_SCALED = 1e100  # so that sums stay finite
_MAX_COUNTED = 3  # median distances, of any one score towards its instance's unit
_WIDE_QUANTILE = 0.95  # of normal scores' distances, it is about two typical ones
_MIN_SHARE = 0.05  # of the instances' mean size, so that none is given up on a few runs

_POWERS = (1, 1 / 3, 0)  # of the Box–Cox transformation; 0 is the logarithm
_MIN_LIKELIHOOD_GAIN = 2  # for a power other than 1


def distances_from_quartiles(scores: Floats) -> Floats:
    """Half of each score's distance from its block's upper quartile; a whole one may overflow."""
    counts = (~np.isnan(scores)).sum(axis=0)
    ascending = np.sort(scores, axis=0)  # NaN goes last
    quartiles = ascending[3 * counts // 4, np.arange(scores.shape[1])]
    return scores / 2 - quartiles / 2


def units_of(distances: Floats, instance_count: int) -> Floats:
    """For each block, the typical distance on its instance, zeros aside; 0 if there is none."""

    def typical(sizes: Floats) -> float:
        median = np.median(sizes)
        counted = in_units(sizes, median).clip(max=_MAX_COUNTED)
        return median * counted.mean()

    return _by_instance(typical, distances, instance_count)


def wide_units_of(distances: Floats, instance_count: int) -> Floats:
    """As `units_of`, but from the large distances, which do not shrink as a search closes in."""

    def wide(sizes: Floats) -> float:
        return float(np.quantile(sizes, _WIDE_QUANTILE)) / 2

    return _by_instance(wide, distances, instance_count)


def _by_instance(
    unit_of: Callable[[Floats], float], distances: Floats, instance_count: int
) -> Floats:
    """For each block, the unit of the sizes of its instance's distances, zeros aside."""
    units = np.zeros(distances.shape[1])

    for instance in range(min(instance_count, len(units))):
        sizes = np.abs(distances[:, instance::instance_count])
        sizes = sizes[sizes > 0]

        if len(sizes):
            units[instance::instance_count] = unit_of(sizes)

    return units


def mean_sizes_of(distances: Floats, instance_count: int) -> Floats:
    """For each block, the mean distance on its instance, with large ones in full. None is tiny."""
    sizes = np.zeros(distances.shape[1])

    for instance in range(min(instance_count, len(sizes))):
        known = np.abs(distances[:, instance::instance_count])
        known = known[~np.isnan(known)]
        sizes[instance::instance_count] = (known / max(len(known), 1)).sum()

    if not sizes.any():
        return np.ones(len(sizes))

    return sizes.clip(_MIN_SHARE * (sizes / len(sizes)).sum())


def in_units(distances: Floats, units: Floats | float) -> Floats:
    with np.errstate(over="ignore"):
        scaled = distances / np.where(np.greater(units, 0), units, 1)

    return scaled.clip(-_MAX_SCALED, _MAX_SCALED)


def symmetrised(scores: Floats, instance_count: int) -> Floats:
    """Under the power that makes them most nearly normal, if they all have one sign.

    Efforts and errors are often skewed, and then a root or the logarithm shows differences in far
    fewer runs (Box and Cox, 1964). The order of the scores stays.
    """
    known = scores[~np.isnan(scores)]
    if len(known) == 0 or not ((known > 0).all() or (known < 0).all()):
        return scores

    logarithms = np.log(np.abs(scores))
    logarithms -= _block_means(logarithms)

    likelihoods = {power: _log_likelihood(logarithms, power, instance_count) for power in _POWERS}
    power = max(_POWERS, key=lambda each: likelihoods[each])
    if likelihoods[power] < likelihoods[1] + _MIN_LIKELIHOOD_GAIN:
        return scores

    return np.sign(known[0]) * _box_cox(logarithms, power)


def _log_likelihood(logarithms: Floats, power: float, instance_count: int) -> float:
    """With a mean for each block and a variance for each instance, up to a constant.

    The logarithms have a mean of 0 in each block, so the Jacobian is 1 for every power.
    """
    transformed = _box_cox(logarithms, power)
    squares = np.nansum((transformed - _block_means(transformed)) ** 2, axis=0)
    freedom = np.maximum((~np.isnan(logarithms)).sum(axis=0) - 1, 0)

    instances = np.arange(len(squares)) % instance_count
    squares = np.bincount(instances, weights=squares)
    freedom = np.bincount(instances, weights=freedom)

    varies = squares > 0
    return float(-freedom[varies] @ np.log(squares[varies]) / 2)


def _box_cox(logarithms: Floats, power: float) -> Floats:
    """(xᵖ − 1) / p, from log x."""
    if power == 0:
        return logarithms

    return np.expm1((power * logarithms).clip(max=np.log(_MAX_SCALED))) / power


def _block_means(scores: Floats) -> Floats:
    counts = (~np.isnan(scores)).sum(axis=0)
    return np.nansum(scores, axis=0) / np.maximum(counts, 1)
