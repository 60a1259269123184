"""The versions and hardware that a result came from."""

import os
import platform
from functools import cache
from importlib import metadata
from pathlib import Path


@cache
def version(package: str = "cmsa-tuner") -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "unknown"


def environment() -> dict[str, str]:
    packages = ("cmsa-tuner", "ortools", "optuna", "numba", "numpy", "scipy", "scikit-learn")
    machine = {"processor": _processor(), "cores": str(os.cpu_count()), "system": platform.system()}
    return machine | {"python": platform.python_version()} | {package: version(package) for package in packages}


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()
