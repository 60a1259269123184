"""What may spoil a study's comparisons: runs at unlike paces, and counted runs that will not repeat."""

import statistics
from collections import defaultdict
from collections.abc import Sequence

from tuner.execution.rows import Row

_MOST_PACE_RATIO = 1.25

# Among hundreds of short runs a few meet a hiccup on any machine, so one in twenty at either end is set aside.
_SET_ASIDE_ONE_IN = 20

# A long run averages hiccups out, so a single one that is far too slow counts.
_LONG_SECONDS = 2.0
_FAR_PACE_RATIO = 1.5


def caveats(rows: Sequence[Row]) -> list[str]:
    """The warnings about a study's runs, for the terminal and the report alike."""
    found = [_pace_caveat(rows), _repeat_caveat(rows)]
    return [caveat for caveat in found if caveat]


def _pace_caveat(rows: Sequence[Row]) -> str | None:
    # Tuning compares within a class. Maps and replications compare across all their cases.
    compared: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        group = row.cls if row.phase in ("train", "test") else ""
        compared[group].append(row)

    uneven = {name: paces for name, group in compared.items() if (paces := _uneven_paces(group))}
    if not uneven:
        return None

    slowest = min(paces[0] for paces in uneven.values())
    fastest = max(paces[-1] for paces in uneven.values())

    where = ""
    if classes := [repr(name) for name in uneven if name]:
        where = f" within {', '.join(classes)}"

    return (
        f"Runs that are compared{where} differ in pace by more than a quarter, from {slowest:.2f} to {fastest:.2f}: "
        "the machine was busy, or the machines differ. runs.csv has each run's pace. "
        "Limit the runs by work in place of time, and pace cannot matter."
    )


def _uneven_paces(rows: Sequence[Row]) -> list[float]:
    """The runs' paces in rising order, where they differ too much; else none."""
    paces = sorted(row.pace for row in rows if row.pace is not None)
    if not paces:
        return []

    set_aside = round(len(paces) / _SET_ASIDE_ONE_IN)
    if paces[-1 - set_aside] > _MOST_PACE_RATIO * paces[set_aside]:
        return paces

    far_too_slow = statistics.median(paces) / _FAR_PACE_RATIO
    long_paces = [row.pace for row in rows if row.pace is not None and row.seconds >= _LONG_SECONDS]
    if any(pace < far_too_slow for pace in long_paces):
        return paces

    return []


def _repeat_caveat(rows: Sequence[Row]) -> str | None:
    spoilt = [row for row in rows if row.work is not None and not row.repeatable]
    if not spoilt:
        return None

    first = spoilt[0]
    return (
        f"{len(spoilt)} of {len(rows)} runs met the wall deadline or crashed before their work was done, "
        f"so this study may not repeat. runs.csv marks them as not repeatable; one is {first.label} "
        f"on {first.instance} ({first.stop})."
    )
