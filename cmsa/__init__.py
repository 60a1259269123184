"""The CMSA loop, for any problem. Our solvers for the NRP are reached through `tuner.solve`."""

from cmsa.loop import Strategy, run_cmsa

__all__ = ["Strategy", "run_cmsa"]
