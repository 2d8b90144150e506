"""A calibration to certify, and readers of certificates that share no code with Borda."""

import html.parser
import pathlib
import re
import subprocess
import xml.etree.ElementTree as ElementTree

from harness import PROJECT, Case

XSD = PROJECT.parent / "shared/dcc/v3.3.0/dcc.xsd"
NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
COUNTRIES = re.findall(
    r"^(\w\w)\t", pathlib.Path("/usr/share/zoneinfo/iso3166.tab").read_text("utf-8"), re.M
)
DCC = "{https://ptb.de/dcc}"

# In air of 1.2 kg/m³ an indication is a difference of conventional mass, whatever the densities.
# So A is +0.30 mg with u = hypot(0.04, 0.03) mg = 0.05 mg, and B is -0.020 mg with u = 0.010 mg.
TYPED = """\
lab:
  site: {name: Example laboratory, street: Example Street 1, city: Example City, country: NL}
  weights:
    - {id: R1, nominal: 1 kg, class: E1, conventional_mass: {value: 1 kg + 0.1 mg, u: 0.04 mg},
       density: 8000 kg/m3, certificate: C-1, calibrated_on: 2024-01-10, calibrated_until: 2025-01-10}
    - {id: R2, nominal: 100 g, conventional_mass: {value: 100 g, u: 0.008 mg},
       density: 8000 kg/m3, certificate: C-2}
    - {id: R3, nominal: 10 g, conventional_mass: 10 g, density: 8000 kg/m3, certificate: C-3}
    - {id: A, nominal: 1 kg, class: E2, material: stainless steel, serial_number: "0815"}
    - {id: B*, nominal: 100 g, class: E2, density: {value: 8010 kg/m3, u: 5 kg/m3}}
name: Two weights
method: design
references: [R1, R2]
air: {density: 1.2 kg/m3, temperature: {value: 20.4 °C, u: 0.1 K}}
comparisons:
  - {a: [A], b: [R1], difference: 0.2 mg, u: 0.02999 mg}
  - {a: [B*], b: [R2], difference: -0.02 mg, u: 0.005999 mg}
certificate:
  number: 2024-014
  measured: 2024-05-02
  customer: {name: Example customer, city: Example Town, country: BE}
  signed_by: Head of the laboratory
"""


class Page(html.parser.HTMLParser):
    """The tags, the visible text, and the cells of each row by the first word of its first."""

    def __init__(self, file):
        super().__init__()
        self.tags, self.sources, self._rows, self._texts, self._open = set(), [], [], [], []
        self.feed(file.read_text(encoding="utf-8-sig"))
        self.text = " ".join("".join(self._texts).split())
        self.rows = {}
        for row in self._rows:
            cells = [" ".join(cell.replace("−", "-").split()) for cell in row]
            if cells and cells[0]:
                self.rows.setdefault(cells[0].split()[0], []).append(cells[1:])

    def handle_starttag(self, tag, attributes):
        self.tags.update([tag, *(name for name, _ in attributes)])
        self.sources += [value for name, value in attributes if name == "src"]
        if tag in ("style", "td"):
            self._open.append(tag)
        if tag == "tr":
            self._rows.append([])
        if tag == "td":
            self._rows[-1].append("")
        if tag in ("small", "dd", "td"):
            self.handle_data(" ")

    def handle_endtag(self, tag):
        if tag in ("style", "td"):
            self._open.pop()

    def handle_data(self, text):
        if "td" in self._open:
            self._rows[-1][-1] += text
        if "style" not in self._open:
            self._texts.append(text)


def rule_errors(root):
    """The errors by those of PTB's Schematron rules (dcc.sch) that concern what Borda writes."""
    ids = {one.get("id") for one in root.iter()}
    languages = sorted(one.text for one in root.iter(DCC + "usedLangCodeISO639_1"))
    for result in root.iter(DCC + "measurementResult"):
        for needed in ("usedMethods", "influenceConditions"):
            if result.find(DCC + needed) is None:
                yield f"a result has no {needed}"
    for one in root.iter():
        if one.get("refId") and not ids & set(one.get("refId").split(" ")):
            yield f"no id {one.get('refId')}"
        own = sorted(text.get("lang") for text in one.findall("dcc:content[@lang]", NAMES))
        if own and own != languages:
            yield f"the languages {own}"
    for one in root.iter(DCC + "release"):
        if not re.fullmatch(r"[a-zA-Z] ?(\d{1,3}\.){0,3}\d{1,3}", one.text):
            yield f"the release {one.text}"
    for one in root.iter(DCC + "countryCodeISO3166_1"):
        if one.text not in COUNTRIES:
            yield f"the country {one.text}"
    for one in root.iterfind(".//si:unit", NAMES):
        if " " in one.text:
            yield f"the unit {one.text}"
    if root.findtext(".//dcc:beginPerformanceDate", "", NAMES) > root.findtext(
        ".//dcc:endPerformanceDate", "", NAMES
    ):
        yield "the end is before the beginning"


def measurements_of(root, name):
    """Those of the item that has this name among its identifications."""
    (item,) = root.findall(f".//dcc:item/dcc:identifications/*[dcc:value='{name}']/../..", NAMES)
    return root.findall(f".//dcc:measurementResult[@refId='{item.get('id')}']", NAMES)


def numbers_in(element, *types):
    """The value, and any U and k, of the quantity that is found by these nested refTypes."""
    path = "." + "".join(f"//*[@refType='{one}']" for one in types)
    real = element.find(path + "//si:real", NAMES)
    wanted = ("value", "valueExpandedMU", "coverageFactor")
    return [float(one.text) for one in real.iter() if one.tag.split("}")[1] in wanted]


class CertificateCase(Case):
    def typed(self, changes=None, name="typed.yaml"):
        return self.write(name, TYPED, changes)

    def certify(self, *arguments, status=0):
        """The page, the root of the DCC, and standard error. The DCC is checked on the way."""
        page, dcc = self.folder / "c.html", self.folder / "c.xml"
        done = self.borda("certificate", "-o", page, "-o", dcc, *arguments, status=status)
        return Page(page), self.checked(dcc), done.stderr

    def checked(self, file):
        root = ElementTree.parse(file).getroot()
        self.assertEqual(list(rule_errors(root)), [])
        if XSD.exists():  # test_reports says so if it is not.
            done = subprocess.run(
                ["xmllint", "--nonet", "--noout", "--schema", XSD, file], capture_output=True
            )
            self.assertEqual(done.returncode, 0, done.stderr)
        return root

    def refusal(self, *arguments):
        output = self.folder / "refused.html"
        done = self.borda("certificate", *arguments, "-o", output, status=2)
        self.assertFalse(output.exists())
        return done.stderr
