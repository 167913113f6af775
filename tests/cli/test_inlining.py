"""The variants differ in what the docs say they differ in, as the program's own machine code shows."""
import re
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs" / "kernels.md"
KERNELS = ["sweep", "quadtree", "paper-sweep", "paper-quadtree"]
CALL = re.compile(r"\s(?:callq?|bl|jmpq?|b)\s+(?:0x)?[0-9a-f]+ <(\S*variant_(inline|noinline)(\d+)\S+)>")


def documented_helpers(kernel):
    row = re.search(rf"^\| `{kernel}` helpers \|(.*)\|$", DOCS.read_text(), re.MULTILINE)
    return re.findall(r"`(\w+)`", row.group(1))


def marked_helpers(kernel):
    folder = DOCS.parents[1] / "kernels" / kernel.replace("-", "/")
    sources = "".join(path.read_text() for path in folder.iterdir())
    return set(re.findall(r"DRUMBENCH_HELPER[^(]*?(\w+)\(", sources))


@pytest.fixture(scope="module")
def callees(program):
    """The mangled names that are called, by variant."""
    if not shutil.which("objdump"):
        pytest.skip("objdump is not installed")
    listing = subprocess.run(["objdump", "-d", "--no-show-raw-insn", program],
                             check=True, capture_output=True, text=True).stdout
    called = defaultdict(set)
    for name, variant, _ in CALL.findall(listing):
        if "+0x" not in name:
            called[variant].add(name)
    return called


def is_called(names, variant, kernel, helper):
    scope = f"variant_{variant}{len(kernel)}{kernel.replace('-', '_')}"
    return any(scope in name and re.search(f"{len(helper)}{helper}[EI]", name) and not is_lambda(name)
               for name in names)


def is_lambda(name):
    return name.lstrip("_").startswith("ZZ")


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_docs_list_exactly_the_marked_helpers(kernel):
    assert set(documented_helpers(kernel)) == marked_helpers(kernel)


@pytest.mark.parametrize("kernel", KERNELS)
def test_helpers_are_calls_in_noinline_only(callees, kernel):
    assert callees["inline"], "the listing shows no call into the inline variant at all"
    for helper in documented_helpers(kernel):
        assert is_called(callees["noinline"], "noinline", kernel, helper), helper
        assert not is_called(callees["inline"], "inline", kernel, helper), helper
