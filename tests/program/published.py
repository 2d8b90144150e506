"""Holds the program's results against the published ones in tests/published."""

import json
import subprocess

from harness import BORDA, PROJECT


def figures(expected, found, path=()):
    """Each published value, with the path to it and the program's value at that path."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            if key != "id":
                yield from figures(value, found[key], (*path, key))
    elif isinstance(expected, list):
        for index, value in enumerate(expected):
            if isinstance(value, dict) and "id" in value:
                (match,) = [item for item in found if item["id"] == value["id"]]
                yield from figures(value, match, (*path, value["id"]))
            else:
                yield from figures(value, found[index], (*path, index + 1))
    else:
        yield path, expected, found


def cases():
    """For each case: its name, its source, and rows of path, published, computed and tolerance."""
    for file in sorted((PROJECT / "tests/published").glob("*.expected.json")):
        name = file.name.removesuffix(".expected.json")
        expected = json.loads(file.read_text())
        source, tolerances = expected.pop("source"), expected.pop("tolerance")
        scheme = file.with_name(name + ".yaml")
        output = subprocess.run([BORDA, "solve", scheme, "--json"], stdout=subprocess.PIPE).stdout
        rows = []
        for path, published, computed in figures(expected, json.loads(output)):
            key = [part for part in path if isinstance(part, str)][-1]
            rows.append((path, published, computed, tolerances.get(key, tolerances["default"])))
        yield name, source, rows


def holds(published, computed, tolerance):
    if isinstance(published, (str, bool)):
        return published == computed
    return abs(published - computed) <= tolerance
