"""The Xuan and SUKP readers, the writer, the generator and the solution check."""

import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from instances import InputError, Instance, Solution, find_faults, generate, load, write_xuan
from instances.files.seed_ranges import expand_seeds

XUAN = "2\n2\n3 4\n1\n5\n2\n1 2\n2 3\n2\n10 2 1 3\n7 1 2\n"
EXPECTED = Instance.from_lists([3, 4, 5], [10, 7], [[0, 2], [1]], [(0, 1), (1, 2)])
SUKP = "\nm=2  n=3  knapsack size=8\n\nThe profit of 2 items\n10 7\nThe weight of 3 elements\n3 4 5\nRelation matix\n1 0 1\n0 1 0\n"


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "in.txt").write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / "in.txt")

    return read


@pytest.mark.parametrize(
    "content",
    [
        XUAN,
        XUAN.replace("\n", "  \r\n\r\n"),
        XUAN.replace("\n", "\r"),
        XUAN.replace(" ", ";"),
        "^ a comment, with an id\n" + XUAN + "^ über\n",
        XUAN.replace("2\n1 2\n", "3\n1 2\n1 2\n").replace("7 1 2", "7 2 2 2"),
        *(
            XUAN.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
    ],
)
def test_copies_of_a_xuan_file_are_the_same_instance(read, content):
    assert read(content).fingerprint == EXPECTED.fingerprint


def test_a_ratio_on_the_first_line_is_the_files_own_budget(read):
    instance = read("0.5\n" + XUAN)
    assert (instance.fingerprint, instance.budget_for(), instance.budget_for(0.25)) == (
        EXPECTED.fingerprint,
        6,
        3,
    )


@pytest.mark.parametrize(
    "content", [SUKP, SUKP.upper(), SUKP.replace("\n", " \r\n").encode("utf-16")]
)
def test_sukp(read, content):
    instance = read(content)
    assert (instance.costs.tolist(), instance.weights.tolist(), instance.budget) == (
        [3, 4, 5],
        [10, 7],
        8,
    )
    assert instance.requests.tolist() == [[0, 0], [0, 2], [1, 1]]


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
        (SUKP.replace("1 0 1", "1 0 2"), "line 9: the relation matrix holds 2"),
        (SUKP.replace("m=2  n=3", "m=4000000  n=4000000"), "the file ends before"),
        (" \n", "is empty"),
        (b"PK\x03\x04\x14\x00\x81\x8d", "not a text file"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"in.txt.*{message}"):
        read(content)


def test_budgets_round_half_up_on_the_ratio_as_written():
    five = Instance.from_lists([5], [], [])
    assert [five.budget_for(ratio) for ratio in (0, 0.1, 0.5, 0.7, 1)] == [0, 1, 3, 4, 5]


def test_instances_are_immutable():
    with pytest.raises(ValueError, match="read-only"):
        EXPECTED.costs[0] = 1


@pytest.mark.parametrize(
    ("name", "checksum"),
    [
        ("a2000-1500-400", "131d77e2f425ce43"),
        ("b50-40-200:7", "6580960ca19a7ed5"),
        ("c300-80-299:3,requests=1..40,costs=0..5,weights=7", "691d101295f88904"),
    ],
)
def test_a_name_always_means_the_same_instance(name, checksum):
    assert generate(name).fingerprint[:16] == checksum


def test_the_letter_is_a_label_and_the_seed_defaults_to_one():
    prints = [generate(name).fingerprint for name in ("a50-40-10", "Z50-40-10:1", "a50-40-10:2")]
    assert prints[0] == prints[1] != prints[2]
    assert expand_seeds("a5-4-1:2..3,costs=1..2") == ["a5-4-1:2,costs=1..2", "a5-4-1:3,costs=1..2"]


@pytest.mark.parametrize("k", [400, 1999, 6000])
def test_generated_instances_keep_the_papers_ranges_and_have_no_cycle(k):
    instance = generate(f"a2000-3000-{k}")
    assert (set(instance.costs), set(instance.weights)) == (set(range(1, 11)), set(range(100)))
    assert (set(np.bincount(instance.requests[:, 0])), instance.k) == (set(range(1, 8)), k)
    graph = coo_matrix((np.ones(k), instance.prerequisites.T), (2000, 2000))
    assert connected_components(graph, connection="strong")[0] == 2000
    assert k >= 2000 or connected_components(graph, directed=False)[0] == 2000 - k


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a99999999-1-1", "past the limit"),
        ("a3-1-4", "at most 3 prerequisite pairs"),
        ("a5-5-1,request=1..2", "did you mean 'requests'"),
        ("a5-5-1,costs=9..2", "rising range"),
        ("a5-5-1:1..3", "give one seed"),
    ],
)
def test_bad_names(name, message):
    with pytest.raises(InputError, match=message):
        load(name)


def test_what_is_written_reads_back(tmp_path):
    instance = generate("a90-70-120,requests=0..4")
    write_xuan(instance, tmp_path / "out.txt")
    assert load(tmp_path / "out.txt").fingerprint == instance.fingerprint


@pytest.mark.parametrize(
    ("customers", "requirements", "value", "cost", "faults"),
    [
        ([1], [0, 1], 7, 7, []),
        ([1], [1], 7, 4, ["a prerequisite is missing"]),
        ([1], [0, 1], 8, 7, ["the value should be 7"]),
        ([], [0, 1], 7, 7, ["the customers are not the fully served ones"]),
        ([], [0], 0, 3, ["a requirement serves nothing"]),
        ([0, 1], [0, 1, 2], 17, 12, ["the cost 12 is over the budget 7"]),
    ],
)
def test_the_check_finds_each_fault(customers, requirements, value, cost, faults):
    assert (
        find_faults(EXPECTED, 7, Solution(np.array(customers), np.array(requirements), value, cost))
        == faults
    )
