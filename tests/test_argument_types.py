"""An argument of a wrong type is an InputError that names it."""

import inspect
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from optuna.samplers import BaseSampler

import instances
import tuner
from instances import InputError, Instance, Solution, find_faults, load, write_xuan

SMALL = Instance.from_lists([3, 4, 5], [10, 7], [[0, 1], [2]])
SIZES = {"n": 2000, "m": 1500, "k": 400, "ratio": 0.3, "time": 2}


class OwnPath:
    def __init__(self, path):
        self._path = path

    def __fspath__(self):
        return str(self._path)


def public_functions():
    for name in dict.fromkeys(instances.__all__ + tuner.__all__):
        public = getattr(instances if name in instances.__all__ else tuner, name)
        if inspect.isfunction(public):
            yield public
            continue

        names = sorted(vars(public).keys() - vars(BaseSampler).keys())  # only Optuna calls those
        members = [getattr(public, member) for member in names if member[0] != "_"]
        yield from filter(inspect.isroutine, filter(callable, members))


@pytest.mark.parametrize("function", list(public_functions()), ids=lambda each: each.__qualname__)
def test_every_argument_is_checked(function):
    valid = {
        "self": None,
        "instance": SMALL,
        "budget": 1,
        "solution": Solution(np.array([]), np.array([]), 0, 0),
        **{name: [] for name in ("costs", "weights", "requests")},
        **{name: {} for name in ("features", "params")},
    }
    parameters = inspect.signature(function).parameters
    required = [name for name, each in parameters.items() if each.default is each.empty]

    for name in parameters.keys() - {"self"}:
        arguments = {each: valid.get(each, "text") for each in required} | {name: object()}
        with pytest.raises(InputError, match=f"^`{name}` must be .*, not <object"):
            function(**arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tuner.solve(SMALL, time="2"), "`time` must be a number or None, not '2'"),
        (lambda: tuner.solve(SMALL, threads=1.5), "`threads` must be a whole number, not 1.5"),
        (lambda: tuner.front(None), "`instance` must be an Instance, text or a path, not None"),
        (lambda: tuner.select(among="exact"), "`among` must be a list or None, not 'exact'"),
        (lambda: tuner.train("x", minimize="no"), "`minimize` must be True or False, not 'no'"),
        (lambda: load("x", columns={"cost": 5}), "`columns` holds 5 where it needs text"),
        (lambda: Instance.from_lists([1], [1], [0]), "`requests` holds 0 where it needs a list"),
        (lambda: Instance([1], [1], [0], []), "`requests` must be a list of pairs"),
        (
            lambda: Instance(["a"], [1], [], []),
            "`costs` must be a list of numbers, or of rows of one length",
        ),
    ],
)
def test_the_message_says_what_is_wanted(call, message):
    with pytest.raises(InputError) as refusal:
        call()

    assert str(refusal.value) == message


def test_what_stands_for_a_type_is_taken(tmp_path):
    write_xuan(SMALL, OwnPath(tmp_path / "small.txt"))
    from_arrays = Instance.from_lists(np.array([3.0, 4, 5]), (np.int32(10), 7), [{0, 1}, [2]])
    ratios = [np.float32(0.375), np.array(0.375), Decimal("0.375"), Fraction(3, 8)]
    sizes = SIZES | {"n": 2e3, "m": np.int64(1500), "k": 400.5}

    assert load(OwnPath(tmp_path / "small.txt")).fingerprint == SMALL.fingerprint
    assert from_arrays.fingerprint == SMALL.fingerprint
    assert [SMALL.budget_for(ratio) for ratio in ratios] == [5] * 4
    assert find_faults(SMALL, 7.5, Solution([0], [0, 1], 10, 7)) == []
    assert tuner.select(**sizes, among={"exact"}).method == "exact"


def test_a_missing_argument_is_still_a_type_error():
    with pytest.raises(TypeError, match=r"load\(\) missing 1 required"):
        load()
