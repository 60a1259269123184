"""A tuning study's results in words and in one table, for the terminal and the report alike."""

from tuner.search.verdict import Comparison, Winner
from tuner.wording import ABSENT, assignments, number, p_value, percent

HEADER = (
    "class",
    "winner",
    "tuned",
    "default",
    "gain",
    "95 % interval",
    "instances",
    "p",
    "adjusted p",
    "verdict",
)


def summary_rows(winners: dict[str, Winner]) -> list[list[str]]:
    """A row for each class, to go under `HEADER`."""
    return [_summary_row(name, winner) for name, winner in winners.items()]


def footnote(winners: dict[str, Winner]) -> str:
    """How to read the table."""
    tests = [winner.test for winner in winners.values()]
    sentences = [
        "Means over the test instances.",
        "The gain is the typical one on an instance, as a share of the default's score.",
    ]

    if any(_is_starred(test) for test in tests):
        sentences.append(
            "* As a share of the larger magnitude in each pair, "
            "because scores meet zero or runs failed."
        )

    failures = sum(test.failures for test in tests)
    if failures:
        sentences.append(
            f"{failures} test runs failed: each counts as the largest loss, "
            "and its instance is left out of the means."
        )

    return " ".join(sentences)


def answer(winner: Winner) -> str:
    """One sentence on which parameters to use, with its evidence."""
    params = assignments(winner.params)
    if winner.is_default:
        return f"Keep the default ({params}): nothing beat it on the training instances."

    test = winner.test
    evidence = f"95 % interval {_interval(test)}, adjusted p = {p_value(test.p_adjusted)}"
    on_test = f"on {test.pairs} unseen instances"

    if test.verdict == "better":
        return f"Use {params}: it beats the default by {percent(test.gain)} {on_test} ({evidence})."

    if test.verdict == "worse":
        return (
            f"Keep the default: the winner in training ({params}) "
            f"is {percent(-test.gain)} worse {on_test} ({evidence})."
        )

    gain = percent(test.gain, signed=True)
    return (
        f"The winner in training is {params}, "
        f"but its gain of {gain} {on_test} is not significant ({evidence})."
    )


def _summary_row(name: str, winner: Winner) -> list[str]:
    test = winner.test

    gain = percent(test.gain, signed=True)
    if _is_starred(test):
        gain += "*"

    return [
        name,
        assignments(winner.params),
        number(test.tuned),
        number(test.default),
        gain,
        _interval(test),
        str(test.pairs),
        p_value(test.p_value),
        p_value(test.p_adjusted),
        "the default stays" if winner.is_default else test.verdict,
    ]


def _is_starred(test: Comparison) -> bool:
    return test.gain_basis != "default"


def _interval(test: Comparison) -> str:
    if test.gain_interval is None:
        return ABSENT

    low, high = test.gain_interval
    return f"{percent(low, signed=True)} to {percent(high, signed=True)}"
