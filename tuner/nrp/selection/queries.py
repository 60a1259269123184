"""Asking a selector about an instance's features, or about each row of a table of them."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from instances.files.errors import Argument, InputError, at
from instances.ratios import check_ratio
from tuner.nrp.selection.advice import Adviser, Features, Labels
from tuner.nrp.selection.choice import Choice
from tuner.nrp.selection.selector import Selector, adviser_of, choose_all
from tuner.nrp.solvers import takes
from tuner.selection.ranking import RankedMethod
from tuner.selection.tables.features import read_features
from tuner.space.values import Params
from tuner.study.limits import Limit
from tuner.wording import assignments, percent

Model = Selector | str | Path | None

_SIZES = ("n", "m", "k")
_OPTIONAL_COLUMNS = ("time", "requests")
_SIZE_LIMIT = 10**15


class ForeignSelectorError(InputError):
    """Its last part says how to ask such a selector in Python. A command has another way."""

    def worded(self, name_of: Callable[[Argument], str]) -> str:
        cause = InputError(*self.parts[:-1]).worded(name_of)
        return f"{cause}`select {name_of(Argument('features'))}`"


def selector_for(model: Model) -> Selector:
    """The selector itself, the one in a file, or for None the shipped one."""
    if model is None:
        return _shipped()

    if isinstance(model, Selector):
        return model

    return Selector.load(model)


def choose_runnable(model: Model, features: Features, limit: Limit, among: Labels = None) -> Choice:
    """A choice that `solve` can run under this limit. It raises as `select` does."""
    adviser, query = _asked(model, features, limit)

    (choice,) = adviser.choose([query], among, countable=limit.is_counted)
    return choice


def choose_taking(model: Model, features: Features, limit: Limit, given: Params) -> Choice:
    """The best of the choices that suit the user's own parameters; or else simply the best."""
    adviser, query = _asked(model, features, limit)

    (best,) = adviser.choose([query], countable=limit.is_counted)
    if takes(best.method, best.params, given):
        return best

    settings = adviser.stored.portfolio.settings
    for entry in best.ranking:
        setting = settings[entry["method"]]
        if all(takes(setting.method, variant, given) for variant in setting.variants):
            _warn_if_worse(entry, best.ranking[0], given)

            (choice,) = adviser.choose([query], [entry["method"]], countable=limit.is_counted)
            return choice

    return best


def _warn_if_worse(taken: RankedMethod, best: RankedMethod, given: Params) -> None:
    if taken["regret"] > best["regret"]:
        warnings.warn(
            f"{assignments(given)} rules out {best['method']}, whose expected regret is "
            f"{percent(best['regret'])}; that of {taken['method']} is {percent(taken['regret'])}",
            stacklevel=2,
        )


def answer(
    model: Model, features: Features, limit: Limit, among: Labels, within: float | None
) -> Choice:
    """All that `select` says."""
    adviser, query = _asked(model, features, limit)

    if within is None:
        (choice,) = adviser.choose([query], among, countable=limit.is_counted)
    elif 0 <= within < 1:
        choice = adviser.choose_within(query, within, among, countable=limit.is_counted)
    else:
        cause = f" is a share of the best value, from 0 to under 1, not {within:g}"
        raise InputError(Argument("within"), f"{cause}; 0.001 is 0.1 %")

    (among_paper,) = adviser.papers_choices([query])
    return replace(choice, among_paper=among_paper)


def labels_of(model: Model) -> list[str]:
    """Those that stand for one of our methods."""
    return list(adviser_of(selector_for(model)).stored.portfolio.settings)


def choose_each(
    selector: Selector, path: str | Path, limit: Limit, among: Sequence[str] | None = None
) -> dict[str, Choice]:
    """A choice for each instance in a table of features. The selector may be of any table."""
    if selector.is_nrp:
        queries = _nrp_queries(path, selector.feature_names, limit)
    else:
        queries = _read_queries(path, selector.feature_names)

    choices = choose_all(selector, list(queries.values()), among, countable=limit.is_counted)
    return dict(zip(queries, choices, strict=True))


@cache
def _shipped() -> Selector:
    return Selector.load()


def _asked(model: Model, features: Features, limit: Limit) -> tuple[Adviser, Features]:
    """The adviser of a selector of our own runs, and the checked query."""
    selector = selector_for(model)
    if not selector.is_nrp:
        cause = f"{model}: was trained on another table, so it answers only "
        raise ForeignSelectorError(cause, "`Selector.choose`")

    query = {**features, "time": limit.amount}
    _check_query(query)
    return adviser_of(selector), query


def _read_queries(
    path: str | Path, wanted: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, dict[str, float]]:
    """Each instance's features, without those that are missing."""
    table = read_features(path, wanted, optional)

    queries = {}
    for instance, values in zip(table.instances, table.values.tolist(), strict=True):
        cells = zip(table.names, values, strict=True)
        queries[instance] = {name: value for name, value in cells if not math.isnan(value)}

    return queries


def _nrp_queries(
    path: str | Path, wanted: Sequence[str], limit: Limit
) -> dict[str, dict[str, float]]:
    """Checked, and with the caller's limit where a row has none."""
    queries = _read_queries(path, wanted, _OPTIONAL_COLUMNS)

    for instance, query in queries.items():
        query.setdefault("time", limit.amount)
        with at(f"{path}, instance {instance!r}"):
            _check_query(query)

    return queries


def _check_query(query: Features) -> None:
    for name in _SIZES:
        size = _required(query, name)
        if not 0 <= size < _SIZE_LIMIT:
            raise InputError(Argument(name), f" must be from 0 to 10^15, not {size}")

    check_ratio(Argument("ratio"), _required(query, "ratio"))
    Limit(_required(query, "time"))  # a limit checks itself


def _required(query: Features, name: str) -> float:
    value = query.get(name)
    if value is None:
        raise InputError(
            Argument(name),
            " is missing; give an instance, or all of ",
            Argument("n"),
            ", ",
            Argument("m"),
            ", ",
            Argument("k"),
            " and ",
            Argument("ratio"),
        )

    return value
