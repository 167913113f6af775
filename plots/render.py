"""Draws the document that `drumbench report` built. Usage: render.py DOCUMENT.json DIR"""

from __future__ import annotations

import sys
from pathlib import Path

# harness/report/output.cpp tries the next interpreter on this status.
MISSING_LIBRARY = 3
CANNOT_WRITE = 2


def main(document: Path, folder: Path) -> int:
    try:
        from drumplots.document import parse
        from drumplots.report import write_report
    except ImportError as error:
        if (error.name or "").startswith("drumplots"):
            raise
        return MISSING_LIBRARY
    try:
        write_report(parse(document.read_text(encoding="utf-8")), folder)
    except OSError as error:
        print(f"drumbench: {error}", file=sys.stderr)
        return CANNOT_WRITE
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
