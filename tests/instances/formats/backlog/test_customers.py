import pytest

from instances import InputError, load
from tests.instances.samples import BACKLOG


@pytest.fixture
def load_with(save):
    """Load the sample backlog with one listed customer."""

    def load_with_row(row):
        customers = save(f"id,value,requests\n{row}\n", "customers.csv")
        return load(save(BACKLOG), customers=customers)

    return load_with_row


def test_customers_and_every_list_separator(load_with):
    instance = load_with('acme,7,"SSO, TAX;CASH  LOGIN"')

    customers, requirements = instance.requests.T
    assert instance.labels.customer_ids == ("SSO", "PAY", "CASH", "acme")
    assert requirements[customers == 3].tolist() == [0, 1, 3, 4]


def test_an_item_gives_way_to_a_customer_of_its_name(load_with):
    instance = load_with("PAY,7,TAX")

    assert instance.labels.customer_ids == ("SSO", "item:PAY", "CASH", "PAY")


def test_an_unknown_request_is_named(load_with):
    message = r"customers.csv, line 2: requests: unknown id 'SS0'; did you mean 'SSO'"

    with pytest.raises(InputError, match=message):
        load_with("acme,7,SS0")
