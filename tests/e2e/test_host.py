"""The program among others: locks, owners, full disks, few threads and other systems' files."""

import fcntl
import os
import shutil
import signal
import struct
import subprocess
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from by_hand import contents, hour, instant, overrides, read_rows

from bench.cases import Recipe
from bench.mpi import MPIRUN


@pytest.fixture
def case(tmp_path):
    return hour().write(tmp_path / "case")


@pytest.fixture
def preloaded(tmp_path):
    """An environment in which the given C functions stand in for the system's."""

    def environment(source, compiler="cc"):
        (tmp_path / "mock.c").write_text("#define _GNU_SOURCE\n" + source)
        library = tmp_path / "mock.so"
        subprocess.run(
            [compiler, "-shared", "-fPIC", tmp_path / "mock.c", "-o", library], check=True
        )
        return os.environ | {"LD_PRELOAD": str(library)}

    return environment


def step_of(case, k, folder):
    return ["step", case, "--at", instant(k), "--state", folder / "state", "--out", folder / "out"]


@pytest.fixture(params=["out", ".state.partial"])
def lock(request, railwatt, case, tmp_path):
    """Holds the lock of the results or of the state, after a first step."""
    railwatt(*step_of(case, 0, tmp_path))
    (tmp_path / request.param).touch()
    descriptor = os.open(tmp_path / request.param, os.O_RDONLY)
    fcntl.flock(descriptor, fcntl.LOCK_EX)
    yield descriptor
    os.close(descriptor)


@pytest.mark.parametrize("ending", ["signal", "release"])
def test_the_wait_for_a_lock_is_announced_and_can_end(program, case, tmp_path, lock, ending):
    before = contents(tmp_path / "out"), (tmp_path / "state").read_bytes()
    command = [program, *step_of(case, 1, tmp_path)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as waiting:
        assert "another process holds its lock" in waiting.stderr.readline()
        if ending == "signal":
            waiting.send_signal(signal.SIGTERM)
        else:
            fcntl.flock(lock, fcntl.LOCK_UN)
        assert ("interrupted" in waiting.stderr.read()) == (ending == "signal")
    is_unchanged = before == (contents(tmp_path / "out"), (tmp_path / "state").read_bytes())
    assert (waiting.returncode, is_unchanged) == ((1, True) if ending == "signal" else (0, False))


def test_the_wait_for_a_lock_has_a_limit(railwatt, case, tmp_path, lock):
    for seconds, code, words in (("0.1", 1, "lock after 0.1 s"), ("soon", 2, "number of seconds")):
        environment = os.environ | {"RAILWATT_LOCK_TIMEOUT": seconds}
        assert words in railwatt(*step_of(case, 1, tmp_path), env=environment, expect=code).stderr


@pytest.mark.skipif(os.geteuid() != 0, reason="only root may give a file away")
def test_a_replaced_file_keeps_its_owner_group_and_mode(railwatt, case, tmp_path):
    railwatt(*step_of(case, 0, tmp_path))
    files = [tmp_path / "state", tmp_path / "out/dispatch.csv", tmp_path / "out/result.json"]
    for file in files:
        os.chown(file, 1234, 5678)
        file.chmod(0o640)
    railwatt(*step_of(case, 1, tmp_path))
    for found in map(os.stat, files):
        assert (found.st_uid, found.st_gid, found.st_mode & 0o777) == (1234, 5678, 0o640)


def test_a_replaced_file_keeps_its_access_list(railwatt, case, tmp_path):
    railwatt(*step_of(case, 0, tmp_path))
    # user::rw-, user:1234:r--, group::---, mask::r--, other::---
    entries = [(1, 6, -1), (2, 4, 1234), (4, 0, -1), (16, 4, -1), (32, 0, -1)]
    access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(tmp_path / "state", "system.posix_acl_access", access)
    except OSError:
        pytest.skip("the file system has no access lists")
    railwatt(*step_of(case, 1, tmp_path))
    assert os.getxattr(tmp_path / "state", "system.posix_acl_access") == access


PRINTING_FSYNC = r"""
#include <stdio.h>
#include <stdlib.h>
int fsync(int descriptor) {
  char link[40];
  sprintf(link, "/proc/self/fd/%d", descriptor);
  return fprintf(stderr, "%s\n", realpath(link, NULL)) < 0;
}
"""


def test_new_folders_are_synced(railwatt, case, tmp_path, preloaded):
    places = ["--state", tmp_path / "a/b/state", "--out", tmp_path / "c/d/out"]
    done = railwatt("step", case, "--at", instant(0), *places, env=preloaded(PRINTING_FSYNC))
    folders = {str(tmp_path / name) for name in (".", "a", "a/b", "c", "c/d", "c/d/out")}
    assert folders <= set(done.stderr.splitlines())


def test_output_that_is_lost_is_an_error(railwatt, program, case, tmp_path):
    railwatt("run", case, "--out", tmp_path / "run")
    for arguments, code in (
        (["compare", tmp_path / "run", tmp_path / "run"], 1),
        (["check", case], 1),
        (["--version"], 1),
        (step_of(case, 0, tmp_path), 0),
    ):
        with open("/dev/full", "w") as full:
            done = subprocess.run([program, *arguments], stdout=full, stderr=subprocess.PIPE)
        assert done.returncode == code and b"standard output: cannot write" in done.stderr


def test_messages_for_a_closed_stream_stay_out_of_the_state(railwatt, case, tmp_path):
    railwatt(*step_of(case, 0, tmp_path), preexec_fn=lambda: os.closerange(0, 3))
    railwatt(*step_of(case, 2, tmp_path), preexec_fn=lambda: os.close(2))
    railwatt(*step_of(case, 3, tmp_path))


SCARCE_THREADS = r"""
#include <errno.h>
#include <stdio.h>
int pthread_create(void* thread, void* attributes, void* start, void* argument) {
  fputs("a thread was refused\n", stderr);
  return EAGAIN;
}
"""
THREADED = Recipe(areas=12, horizon=16, scenarios=16, steps=2)


def test_a_solve_does_without_threads_that_cannot_start(railwatt, tmp_path, preloaded):
    solve = ["solve", THREADED.write(tmp_path / "case"), "--threads", 4, "--out"]
    railwatt(*solve, tmp_path / "free")
    assert "refused" in railwatt(*solve, tmp_path / "scarce", env=preloaded(SCARCE_THREADS)).stderr
    assert contents(tmp_path / "scarce")["plan.csv"] == contents(tmp_path / "free")["plan.csv"]


SINGLE_THREADED_MPI = r"""
#include <mpi.h>
int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  return PMPI_Init_thread(argc, argv, MPI_THREAD_SINGLE, provided);
}
"""


def test_an_mpi_without_threads_gets_none(program, case, tmp_path, preloaded):
    mock = preloaded(SINGLE_THREADED_MPI, "mpicc")["LD_PRELOAD"]
    solve = [program, "solve", case, "--out", tmp_path / "out", "--threads", "2"]
    command = [*MPIRUN, "-np", "2", "-x", f"LD_PRELOAD={mock}", *solve]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    assert done.stderr.count("allows no threads") == 1


@pytest.fixture(scope="module")
def slim_zones(tmp_path_factory):
    """Time zone files that leave all regular changes to their closing rule."""
    zic = shutil.which("zic", path=f"{os.defpath}:/usr/sbin")
    folder = tmp_path_factory.mktemp("zones")
    subprocess.run([zic, "-b", "slim", "-d", folder, "/usr/share/zoneinfo/tzdata.zi"], check=True)
    return os.environ | {"TZDIR": str(folder)}


@pytest.mark.parametrize("zone", ["Europe/Zurich", "Europe/Lisbon", "Asia/Famagusta"])
@pytest.mark.parametrize("time", ["2025-01-15T12:00Z", "2025-07-15T12:00Z", "2061-10-30T00:30Z"])
def test_slim_time_zone_files_keep_summer_and_winter(railwatt, tmp_path, slim_zones, zone, time):
    start = datetime.fromisoformat(time)
    case = hour(start=start).write(tmp_path / "case")
    railwatt("run", case, "--out", tmp_path, *overrides(f"time.timezone={zone}"), env=slim_zones)
    times = [(start + k * timedelta(minutes=15)).astimezone(ZoneInfo(zone)) for k in range(4)]
    found = [row["time"] for row in read_rows(tmp_path / "dispatch.csv")]
    assert found == [time.isoformat() for time in times]


def test_missing_or_damaged_time_zone_files_are_named(railwatt, case, tmp_path):
    environment = os.environ | {"TZDIR": str(tmp_path / "zones")}
    assert "install tzdata" in railwatt("check", case, env=environment, expect=2).stderr
    (tmp_path / "zones/Europe").mkdir(parents=True)
    (tmp_path / "zones/Europe/Berlin").write_text("TZif")
    assert "Berlin is damaged" in railwatt("check", case, env=environment, expect=2).stderr
