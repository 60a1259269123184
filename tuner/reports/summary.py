"""A tuning study's results in words and in one table, for the terminal and the report alike."""

import math

from tuner.search.verdict import Comparison, Winner
from tuner.study.aggregate import Aggregate
from tuner.study.direction import Direction
from tuner.study.stored_target import StoredTarget
from tuner.wording import ABSENT, assignments, counted, number, p_value, percent

_BASES = {
    "default": "the default's score",
    "larger": "the larger magnitude in each pair",
}
_BASES_OF_THE_MEAN = {
    "default": "the default's mean",
    "larger": "the larger magnitude of the two means",
}


def summary_table(winners: dict[str, Winner]) -> tuple[list[str], list[list[str]]]:
    """Its header, and a row for each class."""
    has_failures = any(winner.test.failures for winner in winners.values())
    rows = [_summary_row(name, winner, has_failures) for name, winner in winners.items()]
    return list(rows[0]), [list(row.values()) for row in rows]


def footnote(winners: dict[str, Winner], target: StoredTarget) -> str:
    """How to read the table."""
    test = next(iter(winners.values())).test  # the classes share their aggregate
    bases = _bases(test)

    if target.runtime is None:
        better = "higher" if target.direction is Direction.MAXIMIZE else "lower"
        gain = "that of the mean" if _is_of_the_mean(test) else "the typical one on an instance"
        sentences = [
            f"The score was {target.direction}d, so {better} is better.",
            "Means over the test instances.",
            f"The gain is {gain}, as a share of {bases['default']}.",
        ]
    else:
        sentences = [
            "The runtime was minimized.",
            "Mean seconds over the test instances, with a time-out as "
            f"{target.runtime.penalty * target.runtime.cutoff:g}.",
            "The speed-up is the typical one on an instance, with a time-out as the cut-off of "
            f"{target.runtime.cutoff:g} s.",
            "Time-outs are the winner's/the default's.",
        ]

    if _is_of_the_mean(test):
        sentences.append("The test is of the mean difference.")

    if any(_is_starred(winner.test) for winner in winners.values()):
        sentences.append(f"* As a share of {bases['larger']}, because scores meet zero.")

    if any(winner.test.failures for winner in winners.values()):
        sentences.append(
            "Failures are the winner's/the default's. The test ranks one as the largest loss; "
            "the means and the gain leave its instance out."
        )

    return " ".join(sentences)


def remarks(winners: dict[str, Winner], direction: Direction) -> list[str]:
    """A line for each class whose row alone would mislead."""
    lines = []
    for name, winner in winners.items():
        test = winner.test
        is_overruled = winner.recommended == "default" and not winner.is_default
        hides_its_verdict = test.verdict == "better" and not test.gain > 0

        if test.failures or is_overruled or hides_its_verdict or _loses_by_mean(winner, direction):
            lines.append(f"{name}: {answer(winner, direction)}")

    return lines


def answer(winner: Winner, direction: Direction) -> str:
    """Which parameters to use, and then the evidence."""
    test = winner.test
    sentences = [_advice(winner)]

    if test.failures:
        failures = _on_each_side(winner, "failed", test.default_failures, test.tuned_failures)
        sentences.append(failures)

    if test.default_timeouts is not None and test.tuned_timeouts is not None:
        timeouts = _on_each_side(winner, "timed out", test.default_timeouts, test.tuned_timeouts)
        sentences.append(timeouts)

    if not winner.is_default:
        sentences.append(_gain(test))

    if _loses_by_mean(winner, direction):
        sentences.append("But its mean is worse than the default's: its losses are the larger.")

    return " ".join(sentences)


def _loses_by_mean(winner: Winner, direction: Direction) -> bool:
    """Whether it is recommended, and gains on a typical instance, while the means say otherwise."""
    test = winner.test
    if winner.recommended != "tuned" or test.tuned is None or test.default is None:
        return False

    return test.gain >= 0 and direction.sign * (test.tuned - test.default) < 0


def _advice(winner: Winner) -> str:
    params = assignments(winner.params)
    if winner.is_default:
        return f"Keep the default ({params}): nothing beat it on the training instances."

    test = winner.test
    instances = counted(test.pairs, "unseen instance")
    tally = f"won {test.wins}, tied {test.ties}, lost {test.losses}"
    on_test = f"on {instances} ({tally}; adjusted p = {p_value(test.p_adjusted)})"

    if test.verdict == "better":
        return f"Use {params}: it beats the default {on_test}."

    if test.verdict == "worse":
        return f"Keep the default: the winner in training ({params}) is worse {on_test}."

    if test.is_behind:
        return (
            f"Keep the default: the winner in training ({params}) is behind it {on_test}, "
            "though not significantly."
        )

    return (
        f"Use {params}, but claim no gain: it won in training, "
        f"and shows no significant difference from the default {on_test}."
    )


def _on_each_side(winner: Winner, verb: str, default_runs: int, tuned_runs: int) -> str:
    """In how many test runs the default and the winner did so."""
    of_default = f"The default {verb} in {counted(default_runs, 'test run')}"
    if winner.is_default:
        return f"{of_default}."

    return f"{of_default}, and the winner in {tuned_runs}."


def _gain(test: Comparison) -> str:
    if math.isnan(test.gain):
        return "No instance is free of failures, so there is no gain to estimate."

    whose = "Its"
    if test.unsound_pairs:
        sound = counted(test.pairs - test.unsound_pairs, "instance")
        whose = f"On the {sound} without a failure, the winner's"
    elif _is_of_speed(test):
        whose = "The winner's"

    if _is_of_speed(test):
        estimate = f"typical speed-up is {_factor(test.speedup)}"
    else:
        kind = "mean" if _is_of_the_mean(test) else "typical"
        basis = _bases(test)[test.gain_basis]
        estimate = f"{kind} gain is {percent(test.gain, signed=True)} of {basis}"

    sentence = f"{whose} {estimate}"
    if test.gain_interval is not None:
        sentence += f" (95 % interval {_interval(test)})"

    if test.gain == 0 and test.ties > test.pairs / 2:
        sentence += ", since most instances tie"

    return f"{sentence}."


def _summary_row(name: str, winner: Winner, shows_failures: bool) -> dict[str, str]:
    test = winner.test
    row = {
        "class": name,
        "winner": assignments(winner.params),
        "tuned": number(test.tuned),
        "default": number(test.default),
    }

    if shows_failures:
        row["failures"] = f"{test.tuned_failures}/{test.default_failures}"

    if _is_of_speed(test):
        row["time-outs"] = f"{test.tuned_timeouts}/{test.default_timeouts}"
        row["speed-up"] = _factor(test.speedup)
    else:
        row["gain"] = percent(test.gain, signed=True) + ("*" if _is_starred(test) else "")

    return row | {
        "95 % interval": _interval(test),
        "won/tied/lost": f"{test.wins}/{test.ties}/{test.losses}",
        "p": p_value(test.p_value),
        "adjusted p": p_value(test.p_adjusted),
        "verdict": "the default stays" if winner.is_default else test.verdict,
    }


def _is_of_speed(test: Comparison) -> bool:
    return test.tuned_timeouts is not None


def _is_of_the_mean(test: Comparison) -> bool:
    return test.aggregate == Aggregate.MEAN


def _bases(test: Comparison) -> dict[str, str]:
    return _BASES_OF_THE_MEAN if _is_of_the_mean(test) else _BASES


def _factor(ratio: float | None) -> str:
    return ABSENT if ratio is None else f"{ratio:,.2f}×"


def _is_starred(test: Comparison) -> bool:
    return test.gain_basis != "default"


def _interval(test: Comparison) -> str:
    if test.speedup_interval is not None:
        return " to ".join(map(_factor, test.speedup_interval))
    if test.gain_interval is None:
        return ABSENT

    low, high = test.gain_interval
    return f"{percent(low, signed=True)} to {percent(high, signed=True)}"
