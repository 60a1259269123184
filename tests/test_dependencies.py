"""All that the packages import is declared, and all that is declared is imported."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.conftest import ROOT

PACKAGES = ("instances", "cmsa", "tuner")
IMPORTED_BY_OPTUNA = {"cmaes"}  # for its CMA-ES sampler, and Optuna does not install it


def imported_modules():
    modules = set()
    for package in PACKAGES:
        for file in (ROOT / package).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text())):
                if isinstance(node, ast.Import):
                    modules.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    modules.add(node.module)

    return {module.partition(".")[0] for module in modules}


def test_the_dependencies_are_what_is_imported():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["cluster"]
    declared = {re.match(r"[\w-]+", requirement)[0] for requirement in requirements}

    distributions = packages_distributions()
    outside = imported_modules() - sys.stdlib_module_names - set(PACKAGES)
    outside |= IMPORTED_BY_OPTUNA

    assert {distributions[module][0].lower() for module in outside} == declared
