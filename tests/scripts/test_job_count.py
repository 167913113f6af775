"""How many compilers run at once, on conftest.py's pretend machine with 112 cores."""

import pytest

GB = 2**30
V1, V2 = "sys/fs/cgroup/memory", "sys/fs/cgroup"
PLENTY = {"proc/meminfo": "MemTotal: 900000000 kB\nMemFree: 1 kB\nMemAvailable: 800000000 kB\n"}


def jobs(machine, **variables):
    machine.run(CORES="112", **variables)
    build = machine.calls("cmake")[-1]
    return int(build[build.index("--parallel") + 1])


@pytest.mark.parametrize("files, expected", [
    pytest.param({}, 112, id="nothing is known"),
    pytest.param(PLENTY, 112, id="plenty"),
    pytest.param({"proc/meminfo": "MemAvailable: 8388608 kB\n"}, 4, id="little is free"),
    pytest.param({"proc/meminfo": "MemAvailable: 1000 kB\n"}, 1, id="next to nothing is free"),
    pytest.param({**PLENTY, "proc/self/cgroup": "0::/me/login\n", f"{V2}/me/login/memory.max": "max\n",
                  f"{V2}/me/memory.max": 8 * GB, f"{V2}/me/memory.stat": f"anon {4 * GB}\nfile {GB}\n"},
                 2, id="a parent's limit, less what is not page cache"),
    pytest.param({**PLENTY, "proc/self/cgroup": "0::/\n", f"{V2}/memory.high": 4 * GB}, 2, id="a container"),
    pytest.param({**PLENTY, "proc/self/cgroup": "5:cpu:/other\n4:memory:/job\n0::/\n",
                  f"{V1}/memory.limit_in_bytes": 2**63 - 4096, f"{V1}/job/memory.limit_in_bytes": 6 * GB,
                  f"{V1}/job/memory.stat": f"rss 0\ntotal_rss {GB}\n"}, 2, id="cgroups of version 1"),
])
def test_free_memory_bounds_the_jobs(machine, files, expected):
    for name, text in files.items():
        machine.write(name, str(text))
    assert jobs(machine) == expected


def test_a_macs_free_memory_bounds_them_too(machine):
    pages = ("Mach Virtual Memory Statistics: (page size of 16384 bytes)\nPages free:  65536.\n"
             "Pages active:  900000.\nPages inactive:  196608.\n")
    assert jobs(machine, SYSTEM="Darwin", USER_ID="501", VM_STAT=pages) == 2


def test_the_users_number_holds(machine):
    machine.write("proc/meminfo", "MemAvailable: 1000 kB\n")
    assert jobs(machine, CMAKE_BUILD_PARALLEL_LEVEL="9") == 9
