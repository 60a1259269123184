"""No run's clock may cover compiling."""

import subprocess
import sys

import pytest

# It prints what was compiled after the warm-up. Only a fresh process starts with nothing compiled.
SCRIPT = """
import sys

from numba.extending import is_jitted

from cmsa.limits.reports import Limits
from cmsa.methods import method_named, resolve, run_method
from instances import generate


def signatures():
    found = set()
    for name, module in list(sys.modules.items()):
        if name.startswith("cmsa."):
            kernels = filter(is_jitted, vars(module).values())
            found |= {(str(kernel), str(kernel.signatures)) for kernel in kernels}

    return found


method_name, *assignments = sys.argv[1:]
method = method_named(method_name)
params = resolve(method_name, dict(text.split("=") for text in assignments))

method.warm_up(params)
before = signatures()
assert before

for name in ("a300-230-60", "c300-70-290,costs=0..3"):
    run_method(generate(name), 200, method, params, Limits(1, 2), 1, lambda report: None)

print(sorted(signatures() - before))
"""


@pytest.mark.parametrize(
    "arguments",
    [
        ["guided", "mip_size=5"],
        ["cmsa_r"],
        ["cmsa_s", "mip_size=5"],
        ["cmsa_s", "solver=flow", "cut_size=20"],
        ["exact", "solver=flow", "cut_size=20"],
    ],
)
def test_nothing_compiles_after_the_warm_up(arguments):
    line = [sys.executable, "-c", SCRIPT, *arguments]

    done = subprocess.run(line, capture_output=True, text=True, check=True)

    assert done.stdout.strip() == "[]"
