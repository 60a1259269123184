"""The versions and hardware that a result came from."""

import os
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

_PACKAGES = ("cmsa-tuner", "ortools", "optuna", "numba", "numpy", "scipy", "scikit-learn")


@cache
def version(package: str = "cmsa-tuner") -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "unknown"


def environment() -> dict[str, str]:
    machine = {
        "processor": _processor(),
        "cores": str(os.cpu_count()),
        "system": platform.system(),
        "python": platform.python_version(),
    }
    return machine | {package: version(package) for package in _PACKAGES}


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    if cpuinfo.exists():
        for line in cpuinfo.read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()

    return platform.processor() or platform.machine()
