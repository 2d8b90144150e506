"""How long 'borda design' takes, as a whole process, and how good its designs are."""

import json
import pathlib

from timing import BORDA, judge, medians, output_of, scratch, seconds_of

DECADE = [1000, 500, 200, 200, 100, 100]
CASES = [
    *(("1 kg to 100 g", DECADE, comparisons, 1) for comparisons in (8, 10, 12, 14)),
    ("1 kg to 10 g, 12 weights", [*DECADE, 50, 50, 20, 20, 10, 10], 30, 10),
    ("12 equal weights", [100] * 12, 30, 10),
]

aims = {}
with scratch() as folder:
    file = pathlib.Path(folder) / "weights.yaml"
    for title, nominals, comparisons, limit_s in CASES:
        weights = [{"id": f"W{i}", "nominal": f"{grams} g"} for i, grams in enumerate(nominals)]
        ids = [one["id"] for one in weights]
        roles = {"references": ids[:1], "unknowns": ids[1:]}
        file.write_text(json.dumps({"lab": {"weights": weights}, "method": "design", **roles}))
        command = [BORDA, "design", file, "--comparisons", comparisons, "--minimise", "relative"]
        found = json.loads(output_of(*command, "--json"))
        (seconds,) = medians(5, lambda: seconds_of(*command))
        gap = "exact" if found["exact"] else f"{1 - found['bound'] / found['criterion']:.1%} off"
        print(
            f"{title:25} {comparisons:2} of {found['feasible_count']:5}: "
            f"sum {found['criterion']:8.3f}, {gap:8} {seconds:5.2f} s"
        )
        aim = f"under {limit_s} s"
        aims[aim] = aims.get(aim, True) and seconds < limit_s
judge(aims)
