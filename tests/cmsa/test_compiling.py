"""No run's clock may cover compiling."""

import subprocess
import sys

import pytest

SCRIPT = """
import sys
from cmsa.methods import method_named, resolve, run_method
from cmsa.limits.reports import Limits
from instances import generate

def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("cmsa.")]
    return {(str(f), str(f.signatures)) for m in modules for f in vars(m).values() if hasattr(f, "signatures")}

method, params = method_named(sys.argv[1]), resolve(sys.argv[1], dict(text.split("=") for text in sys.argv[2:]))
method.warm_up(params)
before = signatures()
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
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, *arguments], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
