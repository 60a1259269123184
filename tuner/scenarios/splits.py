"""Making a scenario's instances fit for a race and a fair test. Each change is said."""

import warnings
from dataclasses import replace
from itertools import pairwise

from tuner.study.seeds import derived_seed
from tuner.study.sources import Source
from tuner.wording import counted

_HELD_OUT_SHARE = 0.25
_LONE_INSTANCE_SEEDS = 10


def split(
    train: list[Source], test: list[Source], seed: int, place: str, *, is_deterministic: bool
) -> tuple[list[Source], list[Source]]:
    """Training and test instances, each once, with none in both unless there is only one."""
    train = _distinct(train, "training", place)
    test = _distinct(test, "test", place)

    trained = {source.digest for source in train}
    unseen = [source for source in test if source.digest not in trained]
    if unseen and len(unseen) < len(test):
        first = next(source.name for source in test if source.digest in trained)
        seen = counted(len(test) - len(unseen), "instance")
        _say(place, f"the test leaves out {seen} that the search trains on, such as {first}")

    if unseen:
        return train, unseen

    reason = "every test instance is also trained on" if test else "there is no test set"
    if len(train) == 1:
        return train, _repeats(train[0], place, is_deterministic)

    count = max(1, round(_HELD_OUT_SHARE * len(train)))
    held_out = even_sample(train, count, derived_seed(seed, "held out"))
    _say(place, f"{reason}, so a quarter is held out: {count} of the {len(train)} instances")

    digests = {source.digest for source in held_out}
    return [source for source in train if source.digest not in digests], held_out


def even_sample(sources: list[Source], count: int, seed: int) -> list[Source]:
    """One from each of `count` stretches of the list, since its order often follows size."""
    edges = [index * len(sources) // count for index in range(count + 1)]
    places = [start + derived_seed(seed, start) % (end - start) for start, end in pairwise(edges)]
    return [sources[place] for place in places]


def _distinct(sources: list[Source], role: str, place: str) -> list[Source]:
    firsts: dict[str, Source] = {}
    repeats = []
    for source in sources:
        if source.digest in firsts:
            repeats.append(source)
        else:
            firsts[source.digest] = source

    if repeats:
        twins = f"{repeats[0].name} is the same as {firsts[repeats[0].digest].name}"
        amount = counted(len(repeats), f"repeated {role} instance")
        _say(place, f"leaving out {amount}, which would count twice: {twins}")

    return list(firsts.values())


def _repeats(source: Source, place: str, is_deterministic: bool) -> list[Source]:
    """A run's seed follows from its instance's name, so each of these gets a new one."""
    if is_deterministic:
        _say(place, "there is only one instance and one seed, so the test only repeats that run")
        return [source]

    _say(
        place,
        f"there is only one instance, so the test is on {_LONE_INSTANCE_SEEDS} new seeds for it, "
        "and says nothing of other instances",
    )
    numbers = range(1, _LONE_INSTANCE_SEEDS + 1)
    return [replace(source, name=f"{source.name} (seed {number})") for number in numbers]


def _say(place: str, text: str) -> None:
    warnings.warn(f"{place}: {text}", stacklevel=1)
