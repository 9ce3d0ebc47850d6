"""Checks that each header includes only what its layer, and its room of the graph, may know."""

import pathlib
import re
import sys

ROOT = pathlib.Path("include/angelic")
MAY_INCLUDE = {
    "detail": [],
    "graph": [],
    "runtime": ["graph"],
    "streams": ["graph"],
    "digits": ["graph", "streams"],
    "real": ["graph", "digits"],
    "program": ["graph"],
    "logic": ["graph", "program"],
    "angelic": ["graph", "runtime"],
}
ROOMS = ["heap", "step", "share", "drive"]
STRANGERS = {
    "heap": r"chrono",
    "step": r"chrono",
    "share": r"chrono|atomic|mutex|thread|angelic/graph/detail/(heap|step)/.*",
}


def layer_of(parts: tuple[str, ...]) -> str:
    return parts[0].removesuffix(".hpp")


def room_of(parts: tuple[str, ...]) -> str | None:
    return parts[2] if len(parts) > 3 and parts[:2] == ("graph", "detail") else None


def may_include(header: tuple[str, ...], name: str) -> bool:
    layer, room = layer_of(header), room_of(header)
    if room in STRANGERS and re.fullmatch(STRANGERS[room], name):
        return False
    if name.startswith("boost/"):
        return layer == "runtime" if name.startswith("boost/asio") else layer != "graph"
    if not name.startswith("angelic/"):
        return True
    other = tuple(name.split("/")[1:])
    if room and room_of(other):
        return ROOMS.index(room_of(other)) <= ROOMS.index(room)
    return layer_of(other) in ["detail", "version", layer, *MAY_INCLUDE[layer]]


def main() -> None:
    faults = [
        f"{path} may not include <{name}>"
        for path in sorted(ROOT.rglob("*.[hi]pp"))
        for name in re.findall(r"^#include <(.*?)>", path.read_text(encoding="utf-8"), re.M)
        if not may_include(path.relative_to(ROOT).parts, name)
    ]
    faults += [
        f"{path} must begin with prologue.hpp and end with epilogue.hpp"
        for path in sorted(ROOT.glob("*/**/*.hpp"))
        if "detail" not in path.parts
        and not re.search(r"prologue\.hpp>.*epilogue\.hpp>\n$", path.read_text(encoding="utf-8"), re.S)
    ]
    if faults:
        sys.exit("\n".join(faults))


main()
