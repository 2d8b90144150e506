"""Holds the program's results against the published ones in tests/published."""

import json
import subprocess

from harness import BORDA, PROJECT

NAMES = ("id", "source", "place")  # The keys by which an item of a list is found.


def figures(expected, found, path=()):
    """Each published value, with the path to it and the program's value at that path."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            if key not in NAMES:
                yield from figures(value, found[key], (*path, key))
    elif isinstance(expected, list):
        for index, value in enumerate(expected):
            names = [key for key in NAMES if isinstance(value, dict) and key in value]
            if names:
                (match,) = [item for item in found if item[names[0]] == value[names[0]]]
                yield from figures(value, match, (*path, value[names[0]]))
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


def cell(value, like):
    """A number with two more decimals than the published one has."""
    if isinstance(value, (str, bool)):
        return str(value)
    decimals = len(f"{like:.12f}".rstrip("0").split(".")[1])
    return f"{round(value, max(decimals + 2, 4)) + 0.0:.12g}"


def report():
    """The validation record in Markdown, and whether every figure holds."""
    version = subprocess.run([BORDA, "--version"], stdout=subprocess.PIPE, text=True).stdout.strip()
    sources, table, failed = [], [], 0
    for name, source, rows in cases():
        sources.append(f"| [{name}](../tests/published/{name}.yaml) | {source} |")
        for path, value, computed, tolerance in rows:
            good = holds(value, computed, tolerance)
            failed += not good
            what = " ".join(map(str, path)).replace("*", "\\*")
            limit = "" if isinstance(value, str) else f"{tolerance:g}"
            table.append(
                f"| {name} | {what} | {cell(value, value)} | {cell(computed, value)} | {limit} "
                f"| {'yes' if good else '**NO**'} |"
            )
    lines = [
        "# Validation against published results",
        "",
        f"Written by `scripts/validate` with {version}: {len(table) - failed} of {len(table)} figures",
        "are within their tolerance. The names are those of the [JSON result](results.md), and",
        "[methods.md](methods.md#where-publications-differ) says where a publication misleads.",
        "",
        "| Case | Source |",
        "|---|---|",
        *sources,
        "",
        "| Case | Figure | Published | Computed | Tolerance | Holds |",
        "|---|---|--:|--:|--:|---|",
        *table,
    ]
    return "\n".join(lines), failed == 0


if __name__ == "__main__":
    text, all_hold = report()
    print(text)
    raise SystemExit(0 if all_hold else 1)
