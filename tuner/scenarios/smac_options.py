"""The options of a SMAC or AClib scenario file, under the many names that they have had."""

import re
from pathlib import Path

from instances.files.errors import InputError
from tuner.scenarios.options import Option, Options

# Each with its other names. Letter case, - and _ make no difference.
_READ = {
    "algo": ("algo-exec", "ta"),
    "execdir": ("algo-exec-dir",),
    "tae": (),
    "deterministic": ("algo-deterministic",),
    "paramfile": ("pcs-file", "pcs-fn"),
    "run_obj": ("run-objective",),
    "overall_obj": ("intra-obj", "intra-instance-obj"),
    "cutoff_time": ("cutoff", "algo-cutoff-time", "target-run-cputime-limit"),
    "cutoff_length": ("algo-cutoff-length",),
    "adaptive_capping": (),
    "runcount_limit": (
        "ta-run-limit",
        "total-num-runs-limit",
        "num-runs-limit",
        "numberOfRunsLimit",
    ),
    "wallclock_limit": ("runtime-limit",),
    "tuner_timeout": ("cputime-limit", "tunertime-limit", "algo-runs-timelimit"),
    "instance_file": ("instances", "instance-dir", "instance-seed-file", "train-inst-fn"),
    "test_instance_file": (
        *("test-instances", "test-instance-dir", "test-instance-seed-file", "test-inst-fn"),
    ),
    "instance_suffix": ("instance-regex",),
    "test_instance_suffix": ("test-instance-regex",),
    "use_instances": (),
    "seed": ("num-run",),
    "multi_objectives": (),
    "inter_obj": ("inter-instance-obj",),
}
_TELLING = ("algo", "paramfile", "run_obj")  # irace has none of these

_ASSIGNMENT = re.compile(r"-{0,2}(?P<name>[A-Za-z][\w-]*)(?:\s*[=:]\s*|\s+|$)(?P<value>.*)")
_COMMENT = re.compile(r"(^|\s)#.*")


def _plain(name: str) -> str:
    return re.sub("[-_]", "", name).lower()


_KEYS = {_plain(name): key for key, others in _READ.items() for name in (key, *others)}


def is_smac_scenario(text: str) -> bool:
    assignments = [_ASSIGNMENT.match(line.strip()) for line in text.split("\n")]
    names = [found["name"] for found in assignments if found and "<-" not in found["value"]]
    return any(_KEYS.get(_plain(name)) in _TELLING for name in names)


def read_smac_options(path: Path, text: str) -> Options:
    """Under the names of `_READ`. SMAC has hundreds more, so any other is listed as ignored."""
    given = {}
    for number, line in enumerate(text.split("\n"), 1):
        content = _COMMENT.sub("", line).strip()
        if not content:
            continue

        found = _ASSIGNMENT.fullmatch(content)
        if found is None:
            raise InputError(f"{path}, line {number}: expected option = value: {content!r:.60}")

        key = _KEYS.get(_plain(found["name"]), found["name"])
        values = (found["value"],) if found["value"] else ()
        given[key] = Option(found["name"], number, values)

    options = Options(path, given)
    options.warn_of_ignored(key for key in given if key not in _READ)
    return options
