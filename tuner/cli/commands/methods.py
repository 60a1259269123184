"""cmsa-tuner methods"""

from argparse import Namespace

from cmsa.methods import METHODS, Method
from tuner.cli.console import print_table
from tuner.wording import assignments


def run(options: Namespace) -> None:
    rows = [row for method in METHODS for row in _rows_of(method)]
    print_table(["method", "parameter", "default", "values", "meaning"], rows)


def _rows_of(method: Method) -> list[list[str]]:
    parameters = method.parameters

    if parameters.fixed:
        meaning = f"cmsa with the paper's settings, and {assignments(parameters.fixed)}"
        return [[method.name, "", "", "", meaning]]
    if not parameters.declarations:
        return [[method.name, "", "", "", "has no parameters"]]

    return [
        [method.name, name, str(declared.default), declared.allowed, declared.help]
        for name, declared in parameters.declarations.items()
    ]
