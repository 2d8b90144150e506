"""What a new user meets: the installed files, the starter, the man page and the completion."""

import pathlib
import re
import subprocess

from harness import BORDA, PROJECT, Case


def output_of(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


class Installation(Case):
    def test_it_does_its_main_job_from_where_it_is_installed(self):
        prefix = self.folder / "prefix"
        output_of("cmake", "--install", pathlib.Path(BORDA).parent, "--prefix", prefix)
        there = {"cwd": self.folder, "env": self.env, "stderr": subprocess.DEVNULL}
        output_of(prefix / "bin/borda", "init", **there)
        self.assertIn(
            f"$schema={prefix}/share/borda/schema/lab.schema.json",
            (self.folder / "lab.yaml").read_text(),
        )
        self.assertIn(
            "Verdict: PASS",
            output_of(prefix / "bin/borda", "run", "scheme.yaml", "--simulate", **there),
        )
        self.assertIn(
            "OK",
            output_of(
                prefix / "bin/borda", "check", prefix / "share/borda/examples/target.yaml", **there
            ),
        )
        unit = (prefix / "lib/systemd/system/borda.service").read_text()
        self.assertIn(
            f"ExecStart={prefix}/bin/borda daemon --config {prefix}/etc/borda/daemon.yaml", unit
        )
        self.assertTrue((prefix / "etc/borda/daemon.yaml").exists())
        self.assertIn("exists already", self.borda("init", self.folder, status=2).stderr)

    def complete(self, *words):
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _borda "$1"; echo "${COMPREPLY[*]}"'
        return output_of(
            "bash", "-c", script, "-", PROJECT / "scripts/packaging/borda.bash", BORDA, *words
        ).split()

    def test_the_completion_and_the_man_page_know_every_command_and_option(self):
        self.assertEqual(self.complete("re"), ["resume", "report", "restore"])
        self.assertEqual(self.complete("solve", "--f"), ["--full"])
        page = set(
            re.findall(r"[a-z-]+", (PROJECT / "docs/borda.1").read_text().replace("\\-", "-"))
        )
        for command in self.complete(""):
            self.assertLessEqual({command, *self.complete(command, "--")}, page)


class Planning(Case):
    def test_a_design_is_written_planned_and_run(self):
        scheme = self.folder / "best.yaml"
        found = self.json(
            "design",
            PROJECT / "config/target.yaml",
            "--comparisons",
            8,
            "--minimise",
            "absolute",
            "--checked",
            "-o",
            scheme,
        )
        self.assertEqual(len(found["comparisons"]), 8)
        self.assertIs(self.json("plan", scheme)["can_be_met"], True)
        result = self.start("run", scheme, "--simulate").finish()[1]
        self.assertEqual(result.count("repeatability, u"), 5)
        self.assertNotIn("not met", result)

    def test_the_plan_names_what_limits_a_class(self):
        self.borda("init", self.folder)
        self.assertIn("can be met", self.borda("plan", self.folder / "scheme.yaml").stdout)
        self.write(
            "lab.yaml",
            (self.folder / "lab.yaml").read_text(),
            {"0.312 mg, U: 0.050": "0.312 mg, U: 0.6"},
        )
        self.assertIn(
            "cannot be met for T by any number of cycles; its largest source is: reference",
            self.borda("plan", self.folder / "scheme.yaml").stdout,
        )

    def test_the_plan_foresees_what_the_other_methods_find(self):
        for name, key in (("aerostatic", "volume_u_cm3"), ("microbalance-5g", "conventional_u_mg")):
            scheme = PROJECT / f"config/{name}.yaml"
            expected = self.json("plan", scheme)["weights"][-1][key]
            self.assertAlmostEqual(
                expected / self.json("run", scheme, "--simulate")["weights"][-1][key], 1, delta=0.25
            )
