"""The supervised process: it takes pickled jobs on standard input, and answers on its output."""

import gc
import os
import pickle
import sys
import traceback
from typing import Any, BinaryIO

from tuner.execution.descendants import adopt_orphans
from tuner.execution.jobs import CRASHED, Message, MessageKind
from tuner.execution.pace import Reading, Speedometer


class _PipeChannel:
    def __init__(self, answers: BinaryIO) -> None:
        self._answers = answers
        self._speedometer = Speedometer()

    def notify(self, text: str) -> None:
        self.send(MessageKind.NOTICE, text)

    def start(self, *, measure_pace: bool = False) -> None:
        probe = self._speedometer.probe() if measure_pace else None
        self.send(MessageKind.START, probe)

    def report(self, progress: Any) -> None:
        self.send(MessageKind.REPORT, progress)

    def send(self, kind: MessageKind, payload: Any) -> None:
        if not gc.isenabled():
            gc.freeze()
            gc.enable()

        pickle.dump(Message(kind, payload, Reading.now()), self._answers)
        self._answers.flush()


def main() -> None:
    gc.disable()  # until the first message: imports make many objects and no garbage
    adopt_orphans()

    # Backends print from C and targets may read input, so the standard streams are not ours.
    jobs = os.fdopen(os.dup(0), "rb")
    channel = _PipeChannel(os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    while jobs.peek(1):
        try:
            ending = pickle.load(jobs).run(channel)
        except Exception:
            traceback.print_exc()
            ending = (CRASHED, None)

        sys.stdout.flush()
        sys.stderr.flush()
        channel.send(MessageKind.END, ending)
