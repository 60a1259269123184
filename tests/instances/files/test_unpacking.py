import gzip
import io
import tarfile

import pytest

from instances import InputError, load
from tests.instances.samples import BACKLOG, SUKP, XUAN
from tuner.selection.tables.runs import read_runs

PACKED = gzip.compress(XUAN.encode(), mtime=0)


@pytest.mark.parametrize("text", [XUAN, SUKP, BACKLOG])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_gzipped_instance_is_the_same_instance(read, text, encoding):
    assert read(gzip.compress(text.encode(encoding))).fingerprint == read(text).fingerprint


def test_a_gzipped_table(save):
    path = save(gzip.compress(b"instance,method,score\ni,a,2.5\n"), "runs.csv.gz")

    assert read_runs(path).scores.tolist() == [2.5]


def test_a_gzipped_csv_without_a_header_is_still_a_backlog(save):
    with pytest.raises(InputError, match="has no column 'id'"):
        load(save(gzip.compress(b"key,effort\nA,1\n"), "backlog.csv.gz"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PACKED[:-9], "is a gzip file that is cut short"),
        (PACKED[:-8] + bytes(8), "is a damaged gzip file"),
        (PACKED[:10] + b"\xff" * 30, "is a damaged gzip file"),
    ],
)
def test_a_bad_gzip_file_gets_one_line(refused, save, content, message):
    assert f"in.gz: {message}" in refused("solve", save(content, "in.gz"), "--budget=1")


def test_a_tar_archive_is_named(read):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("nrp1.txt"))

    with pytest.raises(InputError, match="is a tar archive"):
        read(stream.getvalue())
