"""Runs every benchmark that has a target, or those named, and fails if any of them does."""

import re
import subprocess
import sys
from pathlib import Path


def with_targets() -> dict[str, str]:
    """Their source, by name."""
    sources = {
        f.stem: f.read_text("utf-8") for f in sorted(Path(__file__).parent.glob("[a-z]*.py"))
    }
    return {
        name: text
        for name, text in sources.items()
        if "__main__" in text and re.search(r"target|missed", text, re.IGNORECASE)
    }


def main(names: list[str]) -> None:
    failed = []
    for name in names or with_targets():
        print(f"== {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    sys.exit(f"Missed a target, or failed: {', '.join(failed)}" if failed else None)


if __name__ == "__main__":
    main(sys.argv[1:])
