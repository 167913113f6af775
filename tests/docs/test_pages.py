"""The manual stays short, its links lead somewhere, and its commands are the program's."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
README = ROOT / "README.md"
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
FLAG = re.compile(r"(?<![\w=-])--[a-z][a-z0-9-]*")
# The program's name and the rest of its command, which ends where the shell starts another or a comment.
CALL = re.compile(r"(?:^|\$ |&& |--args )\s*(?:build/)?(drumbench [a-z][\w-]*|(?:\./)?run_suite\.sh)"
                  r"([^#&;\n]*)", re.MULTILINE)

each_page = pytest.mark.parametrize("page", [README, *MANUAL], ids=lambda page: page.name)


def prose(page):
    return FENCE.sub("", page.read_text())


def links(page):
    targets = re.findall(r"\]\(([^)\s]+)\)", prose(page))
    return [target for target in targets if not re.match(r"[a-z]+:", target)]


def anchors(page):
    """The headings' anchors, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def inline_code(page):
    return re.findall(r"`([^`]+)`", prose(page))


def calls(page):
    """Each command that the page prints, with its flags."""
    blocks = [block.replace("\\\n", " ") for language, block in FENCE.findall(page.read_text())
              if language in ("", "sh", "console")]
    return [(name, FLAG.findall(rest)) for code in blocks + inline_code(page)
            for name, rest in CALL.findall(code)]


@pytest.fixture(scope="module")
def flags_of(drumbench):
    """The flags in the --help of run_suite.sh and of each command."""
    listing = drumbench("--help").stdout.partition("Commands:")[2]
    helps = {f"drumbench {name}": drumbench(name, "--help").stdout
             for name in re.findall(r"^  ([a-z][\w-]*)", listing, re.MULTILINE)}
    helps["run_suite.sh"] = subprocess.check_output([ROOT / "run_suite.sh", "--help"], text=True)
    return {name: set(FLAG.findall(text)) for name, text in helps.items()}


def sources():
    """The project's files that may name a page. Builds and results lie among them, and are left out."""
    folders = [path for path in ROOT.iterdir() if path.is_dir()
               and not re.fullmatch(r"build.*|results|\.git|\..*cache", path.name)]
    files = [*ROOT.iterdir(), ROOT / "results" / "schema.json"]
    files += [path for folder in folders for path in folder.rglob("*") if "__pycache__" not in path.parts]
    return [path for path in files if path.is_file()]


def test_the_manual_has_at_most_twelve_pages():
    assert len(MANUAL) <= 12


def test_the_readme_leads_to_every_page():
    assert set(MANUAL) <= {ROOT / link.partition("#")[0] for link in links(README)}


@each_page
def test_every_link_resolves(page):
    for link in links(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_every_page_that_the_source_names_exists():
    named = {(str(path.relative_to(ROOT)), name) for path in sources()
             for name in re.findall(r"(?<![\w/])docs/[\w-]+\.md", path.read_text(errors="replace"))}
    assert named
    assert [(source, name) for source, name in sorted(named) if not (ROOT / name).is_file()] == []


@each_page
def test_every_printed_command_exists_with_its_flags(page, flags_of):
    for name, flags in calls(page):
        command = name.removeprefix("./")
        assert command in flags_of
        assert set(flags) <= flags_of[command], command


@each_page
def test_every_flag_named_alone_belongs_to_some_command(page, flags_of):
    named = {flag for code in inline_code(page) if code.startswith("--") for flag in FLAG.findall(code)}
    assert named - set().union(*flags_of.values()) == set()


def test_the_tutorials_commands_are_seen():
    found = dict(calls(ROOT / "docs" / "tutorial.md"))
    assert {"./run_suite.sh", "drumbench info", "drumbench run", "drumbench report"} <= found.keys()
    assert "--workload" in found["drumbench run"]


def test_the_tutorial_shows_what_info_prints(drumbench):
    shown = "$ drumbench info drum:1000\n" + drumbench("info", "drum:1000").stdout
    assert shown in (ROOT / "docs" / "tutorial.md").read_text()
