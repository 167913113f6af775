"""A pretend machine for the scripts: package managers, sudo, Slurm, CMake and the program only keep a log."""

import itertools
import shutil
import subprocess

import pytest

LOG = 'log() { (IFS="|"; echo "$*") >>"$STATE/log"; }'
STAND_INS = {
    "id": 'echo "${USER_ID:-0}"',
    "uname": 'case $1 in -m) echo "${PROCESSOR:-x86_64}" ;; *) echo "${SYSTEM:-Linux}" ;; esac',
    "nproc": 'echo "${CORES:-2}"',
    "cat": f'case $1 in /proc/* | /sys/*) set -- "$STATE$1" ;; esac; exec {shutil.which("cat")} "$@"',
    "vm_stat": 'printf "${VM_STAT:-}"',
    "xcode-select": 'exit "${XCODE_STATUS:-0}"',
    "dpkg-query": '[ -e "$STATE/missing/$3" ] || echo " installed"',
    "apt-get": """log apt-get "$@"
        case " $* " in *" ${UNAVAILABLE:-none} "*) exit 100 ;; esac
        for word; do rm -f "$STATE/missing/$word"; done""",
    "brew": """if [ "$1" = --prefix ]; then echo "$STATE"; exit; fi
        log brew "$@"
        for word; do mkdir -p "$STATE/opt/$word"; done""",
    "sudo": '[ -n "$SUDO_ALLOWED" ] || exit 1; case $1 in -*) ;; *) log sudo; exec "$@" ;; esac',
    "cmake": """log cmake "$@"
        case $1 in
          --build) mkdir -p "$2" && cp "$STATE/spare/drumbench" "$2" ;;
          *) [ -n "$CONDA_PREFIX" ] || { [ ! -e "$STATE/missing/libfmt-dev" ] && [ -z "$TOO_OLD" ]; } ;;
        esac""",
    "ctest": 'log ctest "$PWD" "$DRUMBENCH"',
    "python-with-everything": "",
    "sbatch": """log sbatch "$@"; env -0 >"$STATE/exported"
        echo "$(grep -c ^sbatch "$STATE/log");cluster"; exit "${SBATCH_STATUS:-0}" """,
    "squeue": 'echo "${QUEUE:-}"',
}
# These are not on the PATH until a test, or another stand-in, puts them somewhere.
SPARE_STAND_INS = {
    "drumbench": """log drumbench "$@"
        log environment "$0" "$(command -v python3)" "$DRUMBENCH_PYTHON" "$PYTHONPATH"
        printf "${PROGRAM_OUTPUT:-}"; exit "${PROGRAM_STATUS:-0}" """,
    "conda": """log "${0##*/}" "$@"
        while [ "$1" != --prefix ]; do shift; done
        mkdir -p "$2/bin" && cp "$STATE/spare/cmake" "$STATE/spare/python3" "$2/bin"
        exit "${CONDA_STATUS:-0}" """,
    "cmake": STAND_INS["cmake"],
    "python3": 'log python3 "$@"',
}
# The only real programs in reach, so that no test finds this machine's own conda, CMake or apt.
REAL_TOOLS = "awk bash cp cut dirname env grep ln mkdir mv paste rm sed sleep sort tee true"


class Machine:
    def __init__(self, root, folder, checkout):
        self.state = folder.resolve()
        self.checkout = self.state / checkout
        shutil.copytree(root / "scripts", self.checkout / "scripts")
        for name in ["run_suite.sh", "run_tests.sh", "environment.yml"]:
            shutil.copy(root / name, self.checkout)
        for name in ["missing", "elsewhere"]:
            (self.state / name).mkdir()
        for place, stand_ins in [("bin", STAND_INS), ("spare", SPARE_STAND_INS)]:
            for name, body in stand_ins.items():
                self.write(f"{place}/{name}", f"#!/bin/sh\n{LOG}\n{body}\n").chmod(0o755)
        for name in REAL_TOOLS.split():
            (self.state / "bin" / name).symlink_to(shutil.which(name))
        self.write("log", "")

    def write(self, name, text):
        path = self.state / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def add_conda(self, name="micromamba"):
        shutil.copy(self.state / "spare" / "conda", self.state / "bin" / name)

    def remove(self, *programs):
        for name in programs:
            (self.state / "bin" / name).unlink()

    def run(self, *arguments, script="run_suite.sh", missing=(), status=0, **variables):
        for name in missing:
            (self.state / "missing" / name).touch()
        env = {"PATH": str(self.state / "bin"), "STATE": str(self.state),
               "DRUMBENCH_PYTHON": "python-with-everything", **variables}
        done = subprocess.run([self.checkout / script, *arguments], cwd=self.state / "elsewhere",
                              env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        assert "command not found" not in done.stderr
        return done.stderr

    def run_job(self, sbatch_arguments, **variables):
        """Runs what was submitted, as a node would."""
        assert "--export=ALL" in sbatch_arguments
        exported = (self.state / "exported").read_text().split("\0")[:-1]
        command = itertools.dropwhile(lambda word: word.startswith("--"), sbatch_arguments)
        env = {**dict(entry.split("=", 1) for entry in exported), **variables}
        subprocess.run(list(command), env=env, check=True)

    def calls(self, program):
        lines = [line.split("|") for line in (self.state / "log").read_text().splitlines()]
        return [words[1:] for words in lines if words[0] == program]


@pytest.fixture
def machine(root, tmp_path):
    return Machine(root, tmp_path, "my checkout")


@pytest.fixture
def cluster(root, tmp_path):
    """A login node without apt, Homebrew or CMake."""
    node = Machine(root, tmp_path, "checkout")
    node.remove("apt-get", "dpkg-query", "brew", "cmake")
    return node
