"""The Next Release Problem: instances, solutions, file formats and the generator."""

from instances.errors import InputError
from instances.generator import generate
from instances.loading import load
from instances.model import Instance
from instances.solution import Solution, find_faults
from instances.xuan import write_xuan

__all__ = ["InputError", "Instance", "Solution", "find_faults", "generate", "load", "write_xuan"]
