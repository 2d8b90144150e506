"""Keeps the JSON Schemas in step with the reader and with the result."""

import copy
import json

import jsonschema
import yaml

from harness import PROJECT, Case

SCHEMAS = {file.name: json.loads(file.read_text()) for file in PROJECT.glob("schema/*.json")}
NONSENSE = "z" * 30
EXAMPLES = [
    *PROJECT.glob("config/*.yaml"),
    *PROJECT.glob("config/starter/*"),
    *PROJECT.glob("config/logbook/*.yaml"),
    *PROJECT.glob("config/job/*.yaml"),
    *PROJECT.glob("tests/published/*.yaml"),
]


def validate(document, schema):
    store = {f"file:///{name}": one for name, one in SCHEMAS.items()}
    resolver = jsonschema.RefResolver("file:///document", schema, store=store)
    jsonschema.Draft202012Validator(schema, resolver=resolver).validate(document)


def closed(schema):
    """The same, but with no keys beyond those that it names."""
    if isinstance(schema, list):
        return [closed(one) for one in schema]
    if not isinstance(schema, dict):
        return schema
    more = {"additionalProperties": False} if "properties" in schema else {}
    return {**{key: closed(value) for key, value in schema.items()}, **more}


def choices_in(schema, file, path, seen):
    """Each set of keys or words, once, with the path to a place where it applies."""
    if "$ref" in schema:
        other, name = schema["$ref"].split("#/$defs/")
        file = other or file
        if (file, name) not in seen:
            seen.add((file, name))
            yield from choices_in(SCHEMAS[file]["$defs"][name], file, path, seen)
    for one in schema.get("anyOf", []):
        yield from choices_in(one, file, path, seen)
    if "enum" in schema:
        yield path, NONSENSE, set(schema["enum"])
    if "properties" in schema:
        # A table or a polynomial selects that form of a sensor's correction.
        selector = {"polynomial": [0]} if "polynomial" in schema["properties"] else {}
        selector = {"file": "x.csv"} if "file" in schema["properties"] else selector
        selector = {"file": "x.xml"} if "items" in schema["properties"] else selector
        yield path, {NONSENSE: 1, **selector}, set(schema["properties"])
        for key, one in schema["properties"].items():
            yield from choices_in(one, file, (*path, key), seen)
    for step, key in ((0, "items"), ("x", "additionalProperties")):
        if isinstance(schema.get(key), dict):
            yield from choices_in(schema[key], file, (*path, step), seen)


def planted(document, path, value):
    if not path:
        return (
            {**document, **value}
            if isinstance(document, dict) and isinstance(value, dict)
            else value
        )
    if path[0] == 0:
        return [planted(document[0] if isinstance(document, list) else None, path[1:], value)]
    document = copy.copy(document) if isinstance(document, dict) else {}
    document[path[0]] = planted(document.get(path[0]), path[1:], value)
    return document


class Schemas(Case):
    def test_every_key_and_word_is_the_readers_and_the_other_way_round(self):
        checked = 0
        self.write("x.csv", "")
        self.write("x.xml", "")
        for path, value, wanted in choices_in(
            SCHEMAS["scheme.schema.json"], "scheme.schema.json", (), set()
        ):
            base = {
                "lab": {
                    "weights": [{"id": "x", "nominal": "1 g"}],
                    "comparators": {"x": {"port": "/dev/x"}},
                },
                "method": {"tests": "assessment", "pressure": "aerostatic"}.get(
                    path[0] if path else "", "design"
                ),
                "references": ["x"],
            }
            if path[:1] != ("parts",):
                base["comparisons"] = [{"a": ["x"], "b": ["y"]}]
                base["lab"]["weights"].append({"id": "y", "nominal": "1 g"})
            if path[-1:] in (("dates",), ("hidden_rows",)):
                base = planted(base, (*path[:-1], "file"), "x.csv")
            if "air_per_cycle" in path:
                base["comparisons"][0].update(readings=[1, 2, 2, 1], unit="mg", cycle="ABBA")
            if path[-1:] == ("distribution",):
                base = planted(
                    base,
                    (*path[:-1], "half_width"),
                    "0 K" if "temperature" in path else "0 /m" if "site" in path else "0 mg",
                )
            if path[-1:] == ("distribution",) and "temperature" in path:
                continue  # The same words as elsewhere, in both forms of a correction.
            file = self.write("probe.yaml", json.dumps(planted(base, path, value)))
            problems = self.json("check", file, status=2)["problems"]
            remedies = [one["remedy"] for one in problems if NONSENSE in one["cause"]]
            self.assertTrue(remedies, (path, problems))
            self.assertEqual(
                set(remedies[0].removeprefix("Choose from: ").split(", ")), wanted, path
            )
            checked += 1
        self.assertGreater(checked, 70)

    def test_every_example_and_its_result_is_valid(self):
        result_schema = closed(SCHEMAS["result.schema.json"])
        for file in EXAMPLES:
            document = json.loads(json.dumps(yaml.safe_load(file.read_text()), default=str))
            if "weights" in document and "method" not in document:
                validate(document, SCHEMAS["lab.schema.json"])
            if "method" not in document and "job" not in document:
                continue
            validate(document, SCHEMAS["scheme.schema.json"])
            if "ready to solve" in self.borda("check", file).stdout:
                process = self.start("solve", file, "--json")
            elif file.stem in (
                "by-hand",
                "microbalance-2g",
                "aerostatic",
                "assessment",
                "positions",
                "target",
                "customer-set",
            ):
                process = self.start("run", file, "--simulate", "--json")
            else:
                continue
            validate(json.loads(process.finish()[1]), result_schema)
        with self.assertRaises(jsonschema.ValidationError):
            validate(
                {"lab": {"site": {"nme": "x"}}, "method": "design"}, SCHEMAS["scheme.schema.json"]
            )
