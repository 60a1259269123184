import pytest

from instances import InputError, load
from tests.instances.samples import SUKP, XUAN
from tuner.cli.flags import with_flags


@pytest.mark.parametrize(
    ("content", "message"),
    [(" \n", "is empty"), (b"\x89PNG\x14\x00\x81\x8d", "NUL bytes, so it is not a text file")],
)
def test_a_file_of_no_format_is_refused(read, content, message):
    with pytest.raises(InputError, match=f"in.txt.*{message}"):
        read(content)


def test_only_a_backlog_takes_a_backlogs_arguments(save):
    for source in ("a5-5-1", save(XUAN, "xuan.txt"), save(SUKP, "sukp.txt")):
        with pytest.raises(InputError) as caught:
            load(source, default_cost=1)

        start = f"{source}: is not a backlog, so"
        in_python = f"{start} `customers`, `columns` and `default_cost` do not apply"
        in_a_shell = f"{start} --customers, --column and --default-cost do not apply"
        assert str(caught.value) == in_python
        assert with_flags(caught.value) == in_a_shell
