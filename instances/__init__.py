"""The Next Release Problem: instances, solutions, file formats and the generator."""

from instances.files.errors import InputError
from instances.formats.xuan import write_xuan
from instances.generator import generate
from instances.loading import load
from instances.model import Instance
from instances.solution import Solution, find_faults

__all__ = ["InputError", "Instance", "Solution", "find_faults", "generate", "load", "write_xuan"]
