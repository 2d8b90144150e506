"""Holds the program's results against the published ones in tests/published.

Each expected result has the figures that its source has `printed` and that Borda computes, each once.
Those alone are counted. Under `also` is what is only tested: degrees of freedom, verdicts, values that
were typed in, duplicates, and figures derived from the printed ones. Under `differs` are printed
figures that Borda does not reproduce, on purpose.
"""

import json
import subprocess

from harness import BORDA, PROJECT

NAMES = ("id", "source", "place", "load_g")  # The keys by which an item of a list is found.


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


def solved(name):
    scheme = PROJECT / f"tests/published/{name}.yaml"
    return json.loads(
        subprocess.run([BORDA, "solve", scheme, "--json"], stdout=subprocess.PIPE).stdout
    )


def rows_of(expected, tree, result):
    """The path, the published value, the computed one and the tolerance of each figure in a tree."""
    tolerances = expected["tolerance"]
    return [
        (path, published, computed, tolerances.get(path[-1], tolerances["default"]))
        for path, published, computed in figures(tree, result)
    ]


def cases():
    """For each case: its name, what is expected, and the program's result."""
    for file in sorted((PROJECT / "tests/published").glob("*.expected.json")):
        name = file.name.removesuffix(".expected.json")
        yield name, json.loads(file.read_text()), solved(name)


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


def words_for(path):
    return " ".join(map(str, path)).replace("*", "\\*")


PAGE = """\
# Validation against published results

Of {compared} figures that a publication prints and Borda computes, {holding} agree within their tolerance.
Borda [differs on purpose](#figures-that-differ-on-purpose) in {differing}. `scripts/validate` wrote this page with {version}.

A figure is counted once, and only if its source prints it as a result. Degrees of freedom, nominal
values, verdicts, values that are typed in and read back, and figures that we would have to derive from
the printed ones are not counted. Figures are given in milligrams, whatever unit the source has, and
their names are those of the [JSON result](results.md#json).

## Checking your installation

```sh
borda selftest --full > selftest.txt    # Without --full, a summary. With --json, a document.
```

ISO/IEC 17025 (7.11.2) asks that software be validated before use and after each change. `selftest`
gives a record of that for the installed program. It states the date, the version, the program's SHA-256,
the machine and the user. It solves every case on this page, which it carries within itself. It then
measures [a simulated night](../config/night.yaml) into a temporary database, and checks the verdict,
the journal's hashes, and that solving the stored readings again gives the same result. Each mass must be
within three standard uncertainties of the weighing alone from the planted one.

Its exit status is 0 if all of that holds, and 3 if not. It opens no port and does not touch your database.
It therefore says nothing about your instruments, their drivers or your lab file.

## The cases

| Case | Figures that agree | Source |
|---|--:|---|
{sources}

## Figures that differ on purpose

[methods.md](methods.md#where-publications-differ) lists all places where a publication misleads.

| Case | Figure | Published | Computed | Why |
|---|---|--:|--:|---|
{different}

## Figures that agree

| Case | Figure | Published | Computed | Tolerance | Holds |
|---|---|--:|--:|--:|---|
{table}"""


def report():
    """The validation record in Markdown, and whether every figure holds."""
    version = subprocess.run([BORDA, "--version"], stdout=subprocess.PIPE, text=True).stdout.strip()
    sources, table, different, failed = [], [], [], 0
    for name, expected, result in cases():
        rows = rows_of(expected, expected["printed"], result)
        sources.append(
            f"| [{name}](../tests/published/{name}.yaml) | {len(rows)} | {expected['source']} |"
        )
        for path, value, computed, tolerance in rows:
            good = holds(value, computed, tolerance)
            failed += not good
            table.append(
                f"| {name} | {words_for(path)} | {cell(value, value)} | {cell(computed, value)} "
                f"| {tolerance:g} | {'yes' if good else '**NO**'} |"
            )
        for one in expected.get("differs", []):
            for path, value, computed in figures(one["printed"], result):
                different.append(
                    f"| {name} | {words_for(path)} | {cell(value, value)} | {cell(computed, value)} | {one['why']} |"
                )
    text = PAGE.format(
        version=version,
        holding=len(table) - failed,
        compared=len(table) + len(different),
        differing=len(different),
        sources="\n".join(sources),
        different="\n".join(different),
        table="\n".join(table),
    )
    return text, failed == 0


if __name__ == "__main__":
    text, all_hold = report()
    print(text)
    raise SystemExit(0 if all_hold else 1)
