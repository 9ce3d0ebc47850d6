"""Checks that each C++ block in the docs is compiled somewhere, that each signature names a public
function, and that each link leads to a file."""

import pathlib
import re
import subprocess
import sys


def tracked(*patterns: str) -> list[pathlib.Path]:
    names = subprocess.check_output(["git", "ls-files", *patterns], text=True)
    return [pathlib.Path(name) for name in names.splitlines()]


def lines_of(text: str) -> str:
    return "\n" + "\n".join(line.strip() for line in text.strip().splitlines()) + "\n"


def faults(page: pathlib.Path, code: list[str], public: str) -> list[str]:
    text = page.read_text(encoding="utf-8")
    found = [
        f"{page}: this code is in no source file: {block.splitlines()[0]}"
        for block in re.findall(r"^```cpp\n(.*?)^```", text, re.S | re.M)
        if not any(lines_of(block) in source for source in code)
    ]
    found += [
        f"{page}: no public header declares {name}"
        for block in re.findall(r"^```text\n#include <angelic/(.*?)^```", text, re.S | re.M)
        for name in re.findall(r"(\w+)(?:<[^()]*>)?\(", block)
        if not re.search(rf"\b{name}\(", public)
    ]
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", text, flags=re.S | re.M)
    return found + [
        f"{page}: broken link to {target}"
        for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose)
        if not (page.parent / target).exists()
    ]


def main() -> None:
    code = [lines_of(path.read_text(encoding="utf-8")) for path in tracked("*.hpp", "*.ipp", "*.cpp", "*.inc")]
    public = "".join(path.read_text(encoding="utf-8") for path in tracked("include/*.hpp", ":!*/detail/*"))
    found = [fault for page in tracked("*.md") for fault in faults(page, code, public)]
    if found:
        sys.exit("\n".join(found))


main()
