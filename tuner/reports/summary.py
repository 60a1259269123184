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
    return [
        [
            name,
            assignments(winner.params),
            number(winner.test.tuned),
            number(winner.test.default),
            percent(winner.test.gain, signed=True) + "*" * (winner.test.gain_basis != "default"),
            _interval(winner.test),
            str(winner.test.pairs),
            p_value(winner.test.p_value),
            p_value(winner.test.p_adjusted),
            "the default stays" if winner.is_default else winner.test.verdict,
        ]
        for name, winner in winners.items()
    ]


def footnote(winners: dict[str, Winner]) -> str:
    text = "Means over the test instances. The gain is the typical one on an instance, as a share of the default's score."
    if any(winner.test.gain_basis != "default" for winner in winners.values()):
        text += " * As a share of the larger magnitude in each pair, because scores meet zero or runs failed."
    if failures := sum(winner.test.failures for winner in winners.values()):
        text += f" {failures} test runs failed: each counts as the largest loss, and its instance is left out of the means."
    return text


def answer(winner: Winner) -> str:
    test, params = winner.test, assignments(winner.params)
    if winner.is_default:
        return f"Keep the default ({params}): nothing beat it on the training instances."
    evidence = f"95 % interval {_interval(test)}, adjusted p = {p_value(test.p_adjusted)}"
    where = f"on {test.pairs} unseen instances"
    if test.verdict == "better":
        return f"Use {params}: it beats the default by {percent(test.gain)} {where} ({evidence})."
    if test.verdict == "worse":
        return f"Keep the default: the winner in training ({params}) is {percent(-test.gain)} worse {where} ({evidence})."
    gain = percent(test.gain, signed=True)
    return f"The winner in training is {params}, but its gain of {gain} {where} is not significant ({evidence})."


def _interval(test: Comparison) -> str:
    return (
        " to ".join(percent(end, signed=True) for end in test.gain_interval)
        if test.gain_interval
        else ABSENT
    )
