import pytest

from instances import InputError, generate, load, write_xuan
from tests.instances.samples import XUAN, XUAN_INSTANCE

ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")


@pytest.mark.parametrize(
    "content",
    [
        XUAN,
        XUAN.replace("\n", "  \r\n\r\n"),
        XUAN.replace("\n", "\r"),
        XUAN.replace(" ", ";"),
        "^ a comment, with an id\n" + XUAN + "^ über\n",
        XUAN.replace("2\n1 2\n", "3\n1 2\n1 2\n").replace("7 1 2", "7 2 2 2"),
        *(XUAN.encode(encoding) for encoding in ENCODINGS),
    ],
)
def test_copies_of_a_file_are_the_same_instance(read, content):
    assert read(content).fingerprint == XUAN_INSTANCE.fingerprint


def test_a_ratio_on_the_first_line_is_the_files_own_budget(read):
    instance = read("0.5\n" + XUAN)

    assert instance.fingerprint == XUAN_INSTANCE.fingerprint
    assert instance.budget_for() == 6
    assert instance.budget_for(0.25) == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (XUAN[:-3], "line 11: the file ends before the end of customer 2 of 2"),
        (XUAN.replace("2 3\n", "2 4\n"), "line 8: requirement id 4 is out of the range 1 to 3"),
        (XUAN.replace("7 1 2", "7 1 0"), "line 11: requirement id 0"),
        (XUAN.replace("3 4", "3 -4"), "line 3: '-4' is negative"),
        (XUAN.replace("3 4", "3 4.5"), "line 3: '4.5' is not a whole number"),
        (XUAN.replace("3 4", "3 " + "9" * 30), "line 3: .* too large to solve exactly"),
        (XUAN.replace("10 2", f"{2**53} 2"), "line 10: .*too large to solve exactly"),
        (XUAN + "1\n", "line 12: more numbers follow"),
        ("1\n4000000\n1 2\n", "line 3: the file ends before the last cost"),
        (
            "1\n999999999999\n1 2\n",
            "line 2: 999,999,999,999 requirements is past the limit of 5,000,000",
        ),
        ("1.5\n" + XUAN, "between 0 and 1"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"in.txt.*{message}"):
        read(content)


def test_what_is_written_reads_back(tmp_path):
    instance = generate("a90-70-120,requests=0..4")

    write_xuan(instance, tmp_path / "out.txt")

    assert load(tmp_path / "out.txt").fingerprint == instance.fingerprint
