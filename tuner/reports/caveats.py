"""What may spoil a study's comparisons, as its stored runs show it."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence

from tuner.execution.jobs import CAPPED, UNCLEAR_NUMBER
from tuner.execution.quotas import OUT_OF_TIME
from tuner.execution.rows import Row
from tuner.execution.tasks import TEST, TRAIN
from tuner.wording import last_line

_MAX_PACE_RATIO = 1.25

# Among hundreds of short runs a few meet a hiccup on any machine, so one in twenty at either end
# is set aside.
_SET_ASIDE_ONE_IN = 20

# A long run averages hiccups out, so a single one that is far too slow counts.
_LONG_SECONDS = 2.0
_FAR_PACE_RATIO = 1.5

_USUAL_FAILURE_RATE = 0.25  # of a search's runs, at most

_WHOLE_STUDY = ""  # in place of a class's name


def caveats(rows: Sequence[Row]) -> list[str]:
    """The warnings about a study's runs, for the terminal and the report alike."""
    found = [
        _pace_caveat(rows),
        _repeat_caveat(rows),
        _unclear_caveat(rows) or _failure_caveat(rows) or _failing_method_caveat(rows),
        _timeout_caveat(rows) or _flat_caveat(rows),
    ]
    return [caveat for caveat in found if caveat]


def _pace_caveat(rows: Sequence[Row]) -> str | None:
    groups = _compared_groups(rows)
    uneven = [name for name, group in groups.items() if _is_uneven(group)]
    if not uneven:
        return None

    paces = []
    for name in uneven:
        paces += _paces(groups[name])

    classes = [repr(name) for name in uneven if name != _WHOLE_STUDY]
    where = f" within {', '.join(classes)}" if classes else ""

    return (
        f"Runs that are compared{where} differ in pace by more than a quarter, "
        f"from {min(paces):.2f} to {max(paces):.2f}: "
        "the machine was busy, or the machines differ. runs.csv has each run's pace. "
        "Limit the runs by work in place of time, and pace cannot matter."
    )


def _compared_groups(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """Tuning compares within a class. Maps and replications compare across all their cases."""
    groups = defaultdict(list)
    for row in rows:
        name = row.cls if row.phase in (TRAIN, TEST) else _WHOLE_STUDY
        groups[name].append(row)

    return groups


def _is_uneven(rows: Sequence[Row]) -> bool:
    paces = sorted(_paces(rows))
    if not paces:
        return False

    set_aside = round(len(paces) / _SET_ASIDE_ONE_IN)
    slow = paces[set_aside]
    fast = paces[-1 - set_aside]
    if fast > _MAX_PACE_RATIO * slow:
        return True

    long_runs = [row for row in rows if row.seconds >= _LONG_SECONDS]
    far_too_slow = statistics.median(paces) / _FAR_PACE_RATIO
    return any(pace < far_too_slow for pace in _paces(long_runs))


def _paces(rows: Sequence[Row]) -> list[float]:
    return [row.pace for row in rows if row.pace is not None]


def _repeat_caveat(rows: Sequence[Row]) -> str | None:
    spoilt = [row for row in rows if row.work is not None and not row.repeatable]
    if not spoilt:
        return None

    first = spoilt[0]
    return (
        f"{len(spoilt)} of {len(rows)} runs met the wall deadline or crashed before their work "
        "was done, so this study may not repeat. runs.csv marks them as not repeatable; "
        f"one is {first.label} on {first.instance} ({first.stop})."
    )


def _unclear_caveat(rows: Sequence[Row]) -> str | None:
    unclear = [row for row in rows if row.stop == UNCLEAR_NUMBER]
    if not unclear:
        return None

    reason = last_line(unclear[0].output)
    return (
        f"{len(unclear)} of {len(rows)} runs count as failed only because their score could not "
        f"be read, so the winner may be wrong. In one, {reason}."
    )


def _failure_caveat(rows: Sequence[Row]) -> str | None:
    training = [row for row in rows if row.phase == TRAIN]
    failed = [row for row in training if row.score is None]
    if len(failed) <= _USUAL_FAILURE_RATE * len(training):
        return None

    cause = last_line(failed[0].output) or "it printed nothing"
    return (
        f"{len(failed)} of the search's {len(training)} runs failed, and the report lists them. "
        f"One is {failed[0].label} on {failed[0].instance} ({failed[0].stop}): {cause:.200}"
    )


def _failing_method_caveat(rows: Sequence[Row]) -> str | None:
    """Of a measurement or a replication, where the other runs let a broken method through."""
    failed = [row for row in rows if row.phase not in (TRAIN, TEST) and row.score is None]
    if not failed:
        return None

    totals = Counter(row.label for row in rows)
    counts = Counter(row.label for row in failed)
    shares = [f"{count} of the {totals[label]} runs of {label}" for label, count in counts.items()]

    first = failed[0]
    cause = last_line(first.output) or "it printed nothing"
    return f"{', '.join(shares)} failed. One is on {first.instance} ({first.stop}): {cause:.200}"


def _timeout_caveat(rows: Sequence[Row]) -> str | None:
    training = _compared_groups([row for row in rows if row.phase == TRAIN])
    unsolved = [
        repr(name)
        for name, group in training.items()
        if all(row.stop in (OUT_OF_TIME, CAPPED) for row in group)
    ]
    if not unsolved:
        return None

    advice = "raise the cut-off, or take easier instances"
    return f"In {', '.join(unsolved)} every run timed out: {advice}."


def _flat_caveat(rows: Sequence[Row]) -> str | None:
    training = [row for row in rows if row.phase == TRAIN]
    flat = [repr(name) for name, group in _compared_groups(training).items() if _is_flat(group)]
    if not flat:
        return None

    return (
        f"In {', '.join(flat)} every run scores the same as the others on its instance and seed. "
        "Either the parameters have no effect there, or the wrong number is taken as the score; "
        "--dry-run --try shows one run."
    )


def _is_flat(rows: Sequence[Row]) -> bool:
    blocks = {(row.instance, row.seed) for row in rows}
    scores = {(row.instance, row.seed, row.score) for row in rows}
    return len(rows) > len(blocks) == len(scores)
