"""Three SAT solvers, whose cost is the effort that they count. A seed shuffles the clauses."""

import random
import re
import subprocess
from functools import cache
from typing import NamedTuple

from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.ordinal import Ordinal
from tuner.space.space import Space
from tuner.space.values import Params, as_text

_MAX_CONFLICTS = 20_000  # about thirty times a default's; a run that stops costs its effort so far
_CLAUSES_PER_VARIABLE = 4.26  # about half of such formulas can be satisfied

_VERTICES = 80
_EDGES = 350
_COLOURS = 4


class _Formula(NamedTuple):
    variables: int
    clauses: list[str]


def _flag(default: bool) -> Categorical:
    return Categorical(default, [False, True])


CADICAL_SPACE = Space(
    {
        "bumpreason": _flag(True),
        "bumpreasondepth": Integer(1, low=1, high=3),
        "chrono": Ordinal(1, [0, 1, 2]),
        "chronoalways": _flag(False),
        "eagersubsume": _flag(True),
        "emagluefast": Integer(33, low=3, high=1000, log=True),
        "forcephase": _flag(False),
        "minimize": _flag(True),
        "phase": _flag(True),
        "reduceint": Integer(300, low=10, high=10_000, log=True),
        "reducetarget": Integer(75, low=10, high=100),
        "reducetier1glue": Integer(2, low=1, high=8),
        "reluctant": Integer(1024, low=16, high=16_384, log=True),
        "rephaseint": Integer(1000, low=10, high=10_000, log=True),
        "restartint": Integer(2, low=1, high=1000, log=True),
        "restartmargin": Integer(10, low=0, high=50),
        "score": _flag(True),
        "scorefactor": Integer(950, low=500, high=1000),
        "shrink": Ordinal(3, [0, 1, 2, 3]),
        "stabilizeint": Integer(1000, low=10, high=10_000, log=True),
        "stabilizeonly": _flag(False),
        "target": Ordinal(1, [0, 1, 2]),
    }
)

MINISAT_SPACE = Space(
    {
        "luby": _flag(True),
        "rnd_init": _flag(False),
        "elim": _flag(True),
        "rfirst": Integer(100, low=1, high=10_000, log=True),
        "rinc": Real(2.0, low=1.1, high=4.0),
        "var_decay": Real(0.95, low=0.5, high=0.999),
        "cla_decay": Real(0.999, low=0.5, high=0.9999),
        "rnd_freq": Real(0.0, low=0.0, high=0.5),
        "phase_saving": Ordinal(2, [0, 1, 2]),
        "ccmin_mode": Ordinal(2, [0, 1, 2]),
    }
)

# The defaults are those that clasp's help gives, where it gives any.
CLASP_SPACE = Space(
    {
        "heuristic": Categorical("Vsids", ["Berkmin", "Vmtf", "Vsids"]),
        "decay": Integer(95, low=70, high=99),
        "moves": Integer(8, low=1, high=64, log=True),
        "init_moms": _flag(True),
        "score_res": Categorical("auto", ["auto", "min", "set", "multiset"]),
        "sign_def": Categorical("asp", ["asp", "pos", "rnd"]),
        "save_progress": Integer(1, low=1, high=200, log=True),
        "rand_freq": Real(0.0, low=0.0, high=0.2),
        "strengthen": Categorical("local", ["no", "local", "recursive"]),
        "otfs": Ordinal(0, [0, 1, 2]),
        "reverse_arcs": Ordinal(0, [0, 1, 2, 3]),
        "schedule": Categorical("L", ["F", "L"]),
        "interval": Integer(100, low=10, high=5000, log=True),
        "deleted": Integer(75, low=10, high=100),
    },
    conditions={"decay": {"heuristic": ["Vsids"]}, "moves": {"heuristic": ["Vmtf"]}},
)


def cadical_cost(params: Params, instance: int, seed: int) -> float:
    """Propagations, on random 3-SAT."""
    options = [f"--{name}={as_text(value)}" for name, value in params.items()]
    command = ["cadical", "-n", "-c", str(_MAX_CONFLICTS), *options]
    return _effort(command, _random_3_sat(110, instance), seed, r"c propagations:\s+(\d+)")


def minisat_cost(params: Params, instance: int, seed: int) -> float:
    """Propagations, on colouring a graph."""
    options = []
    for name, value in params.items():
        switch = name.replace("_", "-")
        if isinstance(value, bool):
            options.append(f"-{switch}" if value else f"-no-{switch}")
        else:
            options.append(f"-{switch}={value}")

    return _effort(["minisat", *options], _colouring(instance), seed, r"propagations\s+: (\d+)")


def clasp_cost(params: Params, instance: int, seed: int) -> float:
    """Decisions, on random 3-SAT."""
    strength = params.get("decay") or params.get("moves") or 0
    command = [
        *("clasp", "--stats", "--quiet", f"--solve-limit={_MAX_CONFLICTS}"),
        f"--heuristic={params['heuristic']},{strength}",
        "--init-moms" if params["init_moms"] else "--no-init-moms",
        f"--score-res={params['score_res']}",
        f"--sign-def={params['sign_def']}",
        f"--save-progress={params['save_progress']}",
        f"--rand-freq={params['rand_freq']:.5f}",
        f"--strengthen={params['strengthen']}",
        f"--otfs={params['otfs']}",
        f"--reverse-arcs={params['reverse_arcs']}",
        f"--restarts={params['schedule']},{params['interval']}",
        f"--deletion=basic,{params['deleted']}",
    ]
    return _effort(command, _random_3_sat(115, instance), seed, r"Choices\s+: (\d+)")


def _effort(command: list[str], formula: _Formula, seed: int, pattern: str) -> float:
    clauses = random.Random(seed).sample(formula.clauses, len(formula.clauses))
    dimacs = f"p cnf {formula.variables} {len(clauses)}\n{''.join(clauses)}"

    ended = subprocess.run(command, input=dimacs, capture_output=True, text=True, check=False)
    found = re.search(pattern, ended.stdout)
    if found is None:
        raise RuntimeError(f"{' '.join(command)} gave no count: {ended.stderr}")

    return float(found[1])


@cache
def _random_3_sat(variables: int, instance: int) -> _Formula:
    rng = random.Random(instance)

    clauses = []
    for _ in range(round(_CLAUSES_PER_VARIABLE * variables)):
        chosen = rng.sample(range(1, variables + 1), 3)
        clauses.append(_clause([variable * rng.choice([1, -1]) for variable in chosen]))

    return _Formula(variables, clauses)


@cache
def _colouring(instance: int) -> _Formula:
    """Of a random graph in which a colouring is hidden."""
    rng = random.Random(instance)

    edges: set[tuple[int, int]] = set()
    while len(edges) < _EDGES:
        first, second = sorted(rng.sample(range(_VERTICES), 2))
        if first % _COLOURS != second % _COLOURS:
            edges.add((first, second))

    def colours_of(vertex: int) -> range:
        return range(1 + vertex * _COLOURS, 1 + (vertex + 1) * _COLOURS)

    clauses = [_clause(list(colours_of(vertex))) for vertex in range(_VERTICES)]
    for first, second in sorted(edges):
        same_colour = zip(colours_of(first), colours_of(second), strict=True)
        clauses += [_clause([-one, -other]) for one, other in same_colour]

    return _Formula(_VERTICES * _COLOURS, clauses)


def _clause(literals: list[int]) -> str:
    return " ".join(map(str, [*literals, 0])) + "\n"
