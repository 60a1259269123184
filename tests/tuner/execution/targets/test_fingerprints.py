"""A function's fingerprint changes with what it does, and with nothing else."""

import cloudpickle
import pytest

from tuner.execution.targets.fingerprints import fingerprint

IMPORTS = "import dataclasses, functools, math, random, pandas\n"
CELL = """
frame = pandas.DataFrame({"size": [1, 2], "kind": ["a", "b"]})
words = {"one", "two", "three"}
noise = random.Random()
unused = 1

@dataclasses.dataclass
class Model:
    weight: float

    def apply(self, x):
        return round(x * self.weight, ndigits=3)

@functools.cache
def depth(n):
    return 0 if n == 0 else 1 + depth(n - 1)

def make(offset):
    model = Model(2.5)

    def cost(params, instance, seed, power=2):
        "Its docstring."
        if instance in words:
            return math.sqrt(len(frame)) + noise.random()
        return offset + sum(model.apply(depth(n)) ** power for n in params)

    return cost

target = functools.partial(make(7), power=4)
"""


def target_of(*cells):
    names = {"__name__": "__main__"}
    for cell in cells:
        exec(cell, names)

    return names["target"]


@pytest.fixture(scope="module")
def original():
    return fingerprint(target_of(IMPORTS, CELL))


@pytest.mark.parametrize(
    ("old", "new", "is_noticed"),
    [
        ("[1, 2]", "[1, 3]", True),
        ('"two"', '"four"', True),
        ("2.5", "2.6", True),
        ("ndigits", "number", True),
        ("1 + depth", "2 + depth", True),
        ("make(7)", "make(8)", True),
        ("power=4", "power=5", True),
        ("sqrt", "log", True),
        ("unused = 1", "\n\nunused = 2  # remark", False),
        ('"Its docstring."', "", False),
        ('"one", "two"', '"two", "one"', False),
        ("\nframe =", f"{IMPORTS}frame =", False),
    ],
)
def test_what_counts_as_a_change(original, old, new, is_noticed):
    assert old in CELL
    changed = fingerprint(target_of(IMPORTS, CELL.replace(old, new)))

    assert (changed != original) == is_noticed


def test_calling_and_pickling_change_nothing(original):
    target = target_of(IMPORTS, CELL)

    target([1, 2], "one", 0)
    target([1, 2], "other", 0)
    cloudpickle.dumps(target.func.__closure__[0].cell_contents)

    assert fingerprint(target) == original
