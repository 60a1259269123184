"""The log says what a race decided, and why."""

import logging

from tests.tuner.search.racing import PLANE, race_in_memory
from tuner.search.race import log
from tuner.search.race.elimination import Reason, Standing
from tuner.search.race.state import RaceState
from tuner.wording import assignments


def race():
    def score(params, block):
        return None if params["y"] > 300 else -abs(params["x"] - 0.3)

    return race_in_memory(PLANE, score, instances=4, max_runs=100)


def test_it_names_every_newcomer_and_incumbent_the_finalists_and_the_winner(caplog):
    with caplog.at_level(logging.DEBUG, logger="tuner"):
        state = race()

    assert all(line.startswith("class small: ") for line in caplog.messages)
    lines = [line.removeprefix("class small: ") for line in caplog.messages]

    def described(candidate):
        return f"candidate {candidate} ({assignments(state.candidates[candidate])})"

    arrivals = [line for line in lines if " brings " in line]
    assert len(arrivals) == len(state.candidates) - 1
    assert arrivals[0] == f"round 1 brings {described(1)}"
    assert arrivals[-1] == f"round {state.round + 1} brings {described(len(arrivals))}"

    changes = [line for line in lines if " replaces " in line]
    first_change = state.trajectory[1]
    assert len(changes) == len(state.trajectory) - 1
    assert changes[0] == (
        f"{described(first_change.incumbent)} replaces the default as the incumbent, "
        f"after {first_change.runs_spent} runs in all"
    )

    others = ", ".join(f"candidate {candidate}" for candidate in state.finalists[1:])
    assert f"the finalists, with {state.block_count} runs each, are the default, {others}" in lines
    assert lines[-1] == f"the winner is {described(state.winner)}"


def test_it_says_why_a_challenger_is_dropped_early(caplog):
    with caplog.at_level(logging.DEBUG, logger="tuner"):
        race()

    assert "is dropped after 1 run: it failed in 100 % of its runs" in caplog.text
    assert "standard errors behind the incumbent" in caplog.text
    assert "it is not among the best of those with as many runs" in caplog.text


def test_a_mature_challenger_is_dropped_unless_it_is_the_incumbent(caplog):
    race_log = log.RaceLog("small", RaceState(max_runs=100, incumbent=7))
    incumbent = Standing(candidate=7, runs=4, failure_rate=0.0, quality=1.0, lead=0.0)
    beaten = Standing(candidate=8, runs=4, failure_rate=0.0, quality=0.9, lead=-0.1)

    with caplog.at_level(logging.DEBUG, logger="tuner"):
        race_log.dropped({incumbent: Reason.MATURE, beaten: Reason.MATURE})

    assert caplog.messages == [
        "class small: candidate 8 is dropped after 4 runs: "
        "that is enough to judge it, and it does not beat the incumbent"
    ]


def test_no_sentence_is_made_while_it_is_off(caplog, monkeypatch):
    monkeypatch.delattr(log, "_named")  # every sentence needs it

    with caplog.at_level(logging.INFO, logger="tuner"):
        race()

    assert caplog.messages == []
