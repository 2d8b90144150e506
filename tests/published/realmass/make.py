"""Rebuilds the workbooks beside this file, and saves them through LibreOffice.

Figures and layouts: A. Malengo and D. Torchio, RealMass Calibration 1.0 User Manual (INRiM, 2023),
appendix C. The air densities of C2 are the unrounded ones of its figure 13.
"""

import pathlib
import subprocess
import tempfile

import openpyxl

MEAS = (
    "Row|Diff. Balance mg|Temp. °C|hr %/tdw|Patm Pa|CO2 ppm|rho air kg/m3|u Diff mg|Balance|"
    "Positions|Date|Name|Note\n"
)
WP = "Set|ID|Nom.Value/g\n"

DATABASE = {
    "Data": "Set of Weights|ID|Nom [g]|Value [g]|u (k=1) [g]|Volume [cm^3]|u(k=1) [cm^3]|"
    "Density [kg/m^3]|u(k=1) [kg/m^3]|HCoG [cm]|h [cm]|Alfa x10^-6 [1/°C]|u(k=1) [1/°C]|"
    """u inst (k=1) [g]|r(m,V)|Ref. Cal.|Cal. Date
Nim|100 Nim|100|99.9999650|0.000003|12.5122|0.00013|||0.4|0.8|36.6|2
Nim|100 Nim*|100|100.0001587|0.000003|12.5122|0.00013|||0.4|0.8|36.6|2
H15|50 h*|50|50|1|6.2418|0.00015|||0.8|1.6|45|2
H15|50 h**|50|50|1|6.2423|0.00020|||0.8|1.6|45|2
Nim|20**|20|20|1|2.5019|0.0001327|||0.25|0.5|36.6|2
Nim|20***|20|20.0000234|0.000002|2.502|0.0001327|||0.25|0.5|36.6|2
Nim|10|10|10|1|1.2515|0.00018|||0.125|0.25|36.6|2
Nim|10*|10|10|1|1.2511|0.00018|||0.125|0.25|36.6|2
INRIM|1 kg 62|1000|999.999104|0.000023|46.435|0.0003|||1.95|3.9|25.982|2
INRIM|1 kg H|1000|999.999277|0.000026|124.2306|0.0003|||3.5|7.5|45|2.5
INRIM|1 kg* H|1000|999.999134|0.000026|124.2319|0.00048|||3.5|7.5|45|2.5
INRIM|1 kg M 19|1000|1000|1|||8000|8|3.5|7.5|45|2.5
INRIM 2|1 kg E2|1000|1000.0002|0.00095|125.7862|0.7911081||||||||0.965985
INRIM 2|1kg T|1000|1000|1|||8000|100
INRIM 2|500 g|500|500.000012|0.00005|62.522|0.005
INRIM 2|500 g T|500|500|1|||8000|100""",
    "Info": "u air dens [kg/m3]|air dens correl|references correl|g gradient [10^-6/cm]|"
    "u (g gradient)|u(h) [cm]|hr%/tdw\n0.0005|0.5|0.95|0.0024|0.0001|0.01|tdw",
    "Balances": "Model|Capacity [g]|Resolution [mg]|Adj mass [g]|u adj mass [mg]|"
    """Dens Adj mass [kg/m^3]|u ecc [mg]|u lin [mg]|Read Adj mass [g]|pos|corr [mg]|pos|corr [mg]
M 1kg|1000|0.001|10|0.005|8000|0|0|10|1_2|0.0015|2_3|-0.0015
MM|1000|0.0001|1.00001|0.001|8000|0|0|1.000075""",
}

C1 = {
    "WP": WP
    + """Nim|100 Nim|100|R
Nim|100 Nim*|100|C
H15|50 h*|50|T
H15|50 h**|50|T
Nim|20**|20|T
Nim|20***|20|C
Nim|10|10|T
Nim|10*|10|T""",
    "WD": """1|-1|0|0|0|0|0|0
1|0|-1|-1|0|0|0|0
0|1|-1|-1|0|0|0|0
0|0|1|-1|0|0|0|0
0|0|1|0|-1|-1|-1|0
0|0|0|1|-1|-1|0|-1
0|0|0|0|1|-1|0|0
0|0|0|0|1|0|-1|-1
0|0|0|0|0|1|-1|-1
0|0|0|0|0|0|1|-1""",
    "Meas": MEAS
    + """1|-0.19169|19.32||||1.18575|0.0002|MM
2|-0.04163|19.35||||1.15080|0.0002|MM
3|0.14972|19.35||||1.15080|0.0002|MM
4|-0.00282|19.37||||1.16842|0.0002|MM
5|-0.02325|19.31||||1.15676|0.0002|MM
6|-0.06409|19.39||||1.16841|0.0002|MM
7|-0.00285|19.46||||1.15520|0.0002|MM
8|0.02439|19.47||||1.15518|0.0002|MM
9|0.02718|19.44||||1.15524|0.0002|MM
10|-0.04330|19.38||||1.15290|0.0002|MM""",
    "Pos": """z|z|0|0|0|0|0|0
z|0|z|z|0|0|0|0
0|z|z|z|0|0|0|0
0|0|z|z|0|0|0|0
0|0|z|0|z|E|F|0
0|0|0|z|z|E|0|F
0|0|0|0|z|z|0|0
0|0|0|0|z|0|z|G
0|0|0|0|0|z|z|G
0|0|0|0|0|0|z|z""",
}

C2 = {
    "WP": WP
    + """INRIM|1 kg 62|1000|R
INRIM|1 kg H|1000|C
INRIM|1 kg* H|1000|C
INRIM|1 kg M 19|1000|T""",
    "WD": "1|-1|0|0\n1|0|-1|0\n1|0|0|-1\n0|1|-1|0\n0|1|0|-1\n0|0|1|-1\n"
    "-1|1|0|0\n-1|0|1|0\n-1|0|0|1\n0|-1|1|0\n0|-1|0|1\n0|0|-1|1",
    "Corr": """|1 kg 62|1 kg Hae|1 kg* Hae|1 kg Me 19
1 kg 62|1|0.9|0.9
1 kg Hae||1|0.95
1 kg* Hae|||1
1 kg Me 19||||1""",
    "Meas": MEAS
    + """1|91.2804|19.06|8.51|98977|523|1.175381|0.0005|M 1kg|1_2
2|91.4177|19.06|8.51|98977|523|1.175379|0.0005|M 1kg
3|90.2999|19.06|8.51|98976|523|1.175374|0.0005|M 1kg
4|0.1375|19.06|8.50|98976|523|1.175372|0.0005|M 1kg|2_3
5|-0.9799|19.06|8.50|98976|523|1.175374|0.0005|M 1kg
6|-1.1176|19.06|8.50|98976|523|1.175372|0.0005|M 1kg
7|-91.2797|19.06|8.50|98976|523|1.175370|0.0005|M 1kg|2_1
8|-91.4177|19.06|8.50|98976|523|1.175371|0.0005|M 1kg
9|-90.2996|19.06|8.50|98976|523|1.175369|0.0005|M 1kg
10|-0.1368|19.06|8.49|98976|523|1.175365|0.0005|M 1kg|3_2
11|0.9801|19.06|8.49|98976|523|1.175363|0.0005|M 1kg
12|1.1178|19.06|8.49|98976|523|1.175365|0.0005|M 1kg""",
}

C3 = {
    "WP": WP
    + """INRIM 2|1 kg E2|1000|R
INRIM 2|1kg T|1000|T
INRIM 2|500 g|500|R
INRIM 2|500 g T|500|T""",
    "WD": "1|-1|0|0\n0|0|1|-1",
    "Meas": MEAS + "1|0|20.0||||1.160|0.0005|M 1kg\n2|0.00053|20.1||||1.160|0.0005|M 1kg",
}


def cell(text):
    try:
        return float(text) if "_" not in text else text
    except ValueError:
        return text or None


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([cell(one) for one in line.split("|")])
    return book


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        books = {"database": DATABASE, "c1": C1, "c2": C2, "c3": C3}
        for name, sheets in books.items():
            workbook(sheets).save(f"{folder}/{name}.xlsx")
        convert = ["libreoffice", "--headless", "--convert-to", "xlsx", "--outdir"]
        files = [f"{folder}/{name}.xlsx" for name in books]
        subprocess.run([*convert, pathlib.Path(__file__).parent, *files], check=True)
