"""The order in which a race takes up a class's training instances."""

from collections.abc import Sequence

from scipy.stats import qmc

from tuner.study.seeds import derived_seed
from tuner.study.sources import Source


def even_order(instances: Sequence[Source], seed: int, class_name: str) -> list[Source]:
    """However many are taken from its start, they are spread evenly over the list.

    Lists are usually sorted by family or size, so that is a stratified sample. Each draw is a
    point of a scrambled van der Corput sequence.
    """
    count = len(instances)
    sequence = qmc.Halton(1, rng=derived_seed(seed, class_name))

    # Any 2ᵏ points have one in each 2ᵏ-th of the line, so four times `count` reach every instance.
    places = (count * sequence.random(4 * count)[:, 0]).astype(int).tolist()
    return [instances[place] for place in dict.fromkeys(places)]


def shuffled_order(instances: Sequence[Source], seed: int, class_name: str) -> list[Source]:
    """That of a race which was begun before format 4 of the store."""
    return sorted(instances, key=lambda source: derived_seed(seed, class_name, source.name))
