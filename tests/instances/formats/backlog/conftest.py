import warnings

import pytest

from instances import load
from tuner.cli.flags import with_flags


@pytest.fixture
def load_text(save):
    """Load a backlog. Gives the instance, and its warnings as the command line words them."""

    def load_and_listen(text, customers=None, **arguments):
        if customers is not None:
            customers = save(f"id,value,requests\n{customers}", "customers.csv")

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = load(save(text), customers=customers, **arguments)

        return instance, [with_flags(warning.message) for warning in caught]

    return load_and_listen
