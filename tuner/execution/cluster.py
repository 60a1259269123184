"""Sending joblib's work to a Dask cluster."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import joblib

from instances.files.errors import Argument, InputError
from tuner.execution.idle import close_idle_supervisors

_CONNECT_SECONDS = 10


@contextmanager
def dask_backend(address: str) -> Iterator[None]:
    """A context in which joblib runs on the workers of the scheduler at this address."""
    try:
        from distributed import Client  # an optional extra
    except ImportError:
        advice = 'in the checkout, run pip install ".[cluster]"'
        raise InputError(Argument("scheduler"), f" needs Dask: {advice}") from None

    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError):
        scheduler = Argument("scheduler", address)
        raise InputError(scheduler, ": no Dask scheduler answers there") from None

    with client, joblib.parallel_config(backend="dask", wait_for_workers_timeout=0):
        if not client.nthreads():
            message = f"the scheduler at {address} has no worker yet; waiting for one"
            warnings.warn(message, stacklevel=1)
            client.wait_for_workers(1)

        yield
        client.run(close_idle_supervisors, on_error="ignore")
