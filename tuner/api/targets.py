"""The list of the kinds of target."""

from tuner.execution.targets.command import CommandTarget
from tuner.execution.targets.function import FunctionTarget
from tuner.nrp.target import MethodTarget
from tuner.study.target import Target

TARGET_KINDS: list[type[Target]] = [
    MethodTarget,
    FunctionTarget,
    CommandTarget,
]
