"""A design solved as a laboratory's own script would: numpy_solver.py SCHEME [--json].

It takes one reference as the restraint, and knows only the keys and units of example C1. It has
the corrections and the main sources of uncertainty, but no budgets, tests or checks of its input.
"""

import json
import sys

import numpy as np
import yaml

UNITS = {"g": 1e3, "µg": 1e-3, "/m": 1e-2}  # To mg and cm.


def number(text):
    figure, unit = text.split()
    return float(figure) * UNITS.get(unit, 1)


def column(items, key, part="value"):
    cells = [one[key] for one in items]
    return np.array([number(cell[part] if isinstance(cell, dict) else cell) for cell in cells])


with open(sys.argv[1], encoding="utf-8") as file:
    scheme = yaml.load(file, yaml.CBaseLoader)
site, weights, rows = scheme["lab"]["site"], scheme["lab"]["weights"], scheme["comparisons"]
(comparator,) = scheme["lab"]["comparators"].values()
index = {one["id"]: i for i, one in enumerate(weights)}
nominal, height = column(weights, "nominal"), column(weights, "height")

design = np.zeros((len(rows), len(weights)))
raised = np.zeros_like(design)
for i, row in enumerate(rows):
    for side, sign in (("a", 1), ("b", -1)):
        for name in row[side]:
            design[i, index[name]] = sign
            under = name
            while under := row.get("rests_on", {}).get(under):
                raised[i, index[name]] += height[index[under]]

air = column([row["air"] for row in rows], "density")
warmth = column([row["air"] for row in rows], "temperature") - 20
volume = column(weights, "volume")
growth = design * (1 + np.outer(warmth, column(weights, "expansion")))
excess = growth @ volume
moment = (design * (raised + column(weights, "centre_height"))) @ nominal
adjustment = comparator["adjustment"]
factor = number(adjustment["mass"]["value"]) / number(adjustment["reading"])
factor *= 1 - air / number(adjustment["density"])
gradient = number(site["gravity_gradient"]["value"])
corrected = column(rows, "difference") * factor + air * excess + gradient * moment

by_air = excess * number(site["air_density_u"])
shared = float(site["air_correlation"])
own = column(rows, "u") ** 2 + number(comparator["resolution"]) ** 2 / 6
weighing = np.diag(own + (1 - shared) * by_air**2) + shared * np.outer(by_air, by_air)
by_volume = air[:, None] * growth * column(weights, "volume", "u")

reference = index[scheme["references"][0]]
certificate = weights[reference]["mass"]
free = np.arange(len(weights)) != reference
weighted = np.linalg.solve(weighing, design[:, free]).T
estimator = np.zeros(design.T.shape)
estimator[free] = np.linalg.solve(weighted @ design[:, free], weighted)
share = nominal / nominal[reference]
masses = estimator @ corrected + share * (number(certificate["value"]) - nominal[reference])
covariance = estimator @ (weighing + by_volume @ by_volume.T) @ estimator.T
covariance += np.outer(share, share) * number(certificate["u"]) ** 2

found = list(zip(index, masses.tolist(), np.sqrt(np.diag(covariance)).tolist()))
if "--json" in sys.argv:
    print(json.dumps({"weights": found, "covariance_mg2": covariance.tolist()}))
else:
    for name, mass, u in found:
        print(f"{name:10} {mass:10.5f} mg  u = {u:.5f} mg")
