"""The verdicts and the queries, on invented figures whose answers are plain."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from paper.generator.claims import CLAIMS
from paper.generator.expand import NOT_BORNE_OUT, Expander
from paper.generator.latex import NOT_MEASURED, escape
from paper.generator.queries import queries_for
from paper.generator.results import PaperError, Results
from tests.support.invented_run import ADAPTIVE, NUKE, ROW, InventedRun

# For every test of every claim in turn, a change that it must notice:
# claim, file, experiment, scenario, label, and the new cells.
SPOILERS = [
    (1, "timing", "isa", "rotate-30", f"{ROW} isa=c", dict(total_ms=26)),
    (1, "timing", "main", "flip", ROW, dict(total_ms=26)),
    (2, "timing", "isa", "rotate-30", "rowbuffer tent isa=c", dict(total_ms=8)),
    (2, "timing", "main", "rotate-30", "rowbuffer tent", dict(total_ms=64)),
    (2, "timing", "main", "enlarge-2", "rowbuffer tent", dict(total_ms=8)),
    (2, "counts", "angle", "rotate-15", "rowbuffer tent", dict(source_reads=1.1)),
    (3, "scores", "angle", "rotate-30", ROW, dict(interior_psnr_db=32)),
    (3, "counts", "clip", "rotate-45", ROW, dict(intermediate_pixels=0.75)),
    (3, "scores", "main", "flip", ADAPTIVE, dict(interior_psnr_db=40)),
    (4, "timing", "order-small", "reduce-4", NUKE, dict(total_ms=1.95)),
    (4, "timing", "order-small", "reduce-4", NUKE, dict(total_ms=0.49)),
    (4, "timing", "order-large", "reduce-4", NUKE, dict(total_ms=1.8)),
    (5, "timing", "order-large", "enlarge-2", NUKE, dict(total_ms=0.1)),
    (5, "timing", "order-large", "enlarge-2", NUKE, dict(total_ms=2)),
    (6, "counts", "order-large", "reduce-4", NUKE, dict(scratch_bytes=1)),
    (6, "counts", "order-large", "reduce-4", ROW, dict(scratch_bytes=65000)),
    (7, "counts", "clip", "rotate-45", f"{NUKE} clip=off", dict(intermediate_unused=0.07)),
    (7, "counts", "clip", "rotate-45", NUKE, dict(intermediate_unused=0.07)),
    (8, "scores", "transpose", "flip", f"{ROW} transpose=once", dict(interior_psnr_db=35.1)),
    (8, "scores", "main", "flip", ADAPTIVE, dict(interior_psnr_db=37.1)),
    (9, "validation/linear-size-cost", None, None, None, dict(worst_size_ratio=1.09)),
    (9, "scores", "linear-size", "flip", NUKE, dict(interior_psnr_db=35.05)),
    (10, "validation/symbolic", None, None, None, dict(status="FAIL")),
    (10, "validation/checks", None, None, None, dict(status="FAIL")),
    (11, "timing", "threads", "rotate-30", f"{ROW} threads=2", dict(total_ms=1.95)),
    (11, "timing", "threads", "rotate-30", f"{ROW} threads=2", dict(total_ms=1.4)),
    (12, "scores", "range", "reduce-128", ROW, dict(interior_psnr_db=34.9)),
    (12, "scores", "range", "reduce-256", ROW, dict(interior_psnr_db=34.9)),
    (13, "timing", "weights", "flip", f"{ROW} weights=bank isa=c", dict(total_ms=9)),
    (13, "scores", "weights", "flip", f"{ROW} weights=bank", dict(interior_psnr_db=35.8)),
    (13, "timing", "weights", "flip", f"{ROW} weights=cold isa=c", dict(total_ms=9)),
]


class Case(unittest.TestCase):
    def setUp(self):
        self.invented = InventedRun()

    def results(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        run = self.invented.write(Path(folder.name))
        subprocess.run([os.environ["WARPBENCH"], "tabulate", run, "full"], check=True)
        return Results(run, run)

    def expand(self, source):
        results = self.results()
        return Expander(queries_for(results, results.folder)).expand(source)


class Verdicts(Case):
    def verdicts(self):
        results = self.results()
        return [claim.verdict(results) for claim in CLAIMS]

    def test_all_can_hold(self):
        self.assertEqual(self.verdicts(), ["holds"] * 13)

    def test_each_test_can_fail(self):
        tests = [(number, test) for number, claim in enumerate(CLAIMS, 1) for test in claim.tests]
        self.assertEqual([number for number, _ in tests], [spoiler[0] for spoiler in SPOILERS])
        for (number, test), (_, name, *place, cells) in zip(tests, SPOILERS):
            with self.subTest(test.rule):
                self.invented = InventedRun()
                where = zip(("experiment", "scenario", "label"), place)
                self.invented.change(name, {key: text for key, text in where if text}, **cells)
                results = self.results()
                self.assertIs(test.run(results)[0], False)
                if test.exception:
                    self.assertIn(CLAIMS[number - 1].verdict(results), ("holds in part", "fails"))

    def test_what_lies_beyond_a_claim_has_no_say(self):
        where = dict(experiment="range", scenario="reduce-256", label=ROW)
        self.invented.change("scores", where, interior_psnr_db=10)
        self.invented.change("counts", dict(experiment="clip", label=ROW),
                             intermediate_pixels=0.707)
        self.assertEqual(self.verdicts(), ["holds"] * 13)

    def test_in_part_says_which_part(self):
        self.invented.change("timing", dict(label="rowbuffer tent isa=c"), total_ms=9)
        self.assertIn("{holds in part}{not in plain C}", self.expand(r"\VerdictRows"))

    def test_one_failure_is_in_part_and_all_is_fails(self):
        self.invented.change("validation/checks", {}, status="FAIL")
        self.assertEqual(self.verdicts()[9], "holds in part")
        self.invented.change("validation/symbolic", {}, status="FAIL")
        self.assertEqual(self.verdicts()[9], "fails")

    def test_a_skipped_check_proves_nothing(self):
        self.invented.change("validation/symbolic", {}, status="skipped")
        self.assertEqual(self.verdicts()[9], "not measured")

    def test_no_measurement_gives_no_verdict(self):
        self.invented.files = {"run": self.invented.files["run"]}
        self.assertEqual(self.verdicts(), ["not measured"] * 13)


class Queries(Case):
    AGAINST_CAIRO = f"main, {ROW}, vs cairo\n   best"
    GAIN = rf"\Figure{{{AGAINST_CAIRO}}}"

    def test_means_leave_out_right_angles_and_unsupported_scenarios(self):
        self.assertEqual(self.expand(self.GAIN), r"$-$3.0\,dB")
        worst = f"{{{self.AGAINST_CAIRO}, min, loss}}"
        self.assertEqual(self.expand(rf"\Figure{worst} \Where{worst}"),
                         r"$+$5.0\,dB \texttt{rotate-{}45}")
        self.assertEqual(self.expand(rf"\Figure{{{self.AGAINST_CAIRO}, enlarge-2}}"),
                         r"$-$2.0\,dB")

    def test_times_are_averaged_geometrically_and_keep_their_interval(self):
        self.invented.change("timing", dict(scenario="rotate-30", label=ROW), total_ms=32)
        query = rf"\Figure{{main-speed, rotation, {ROW}, vs pixman catmull-rom}}"
        self.assertEqual(self.expand(query), r"6.2$\times$")  # the root of 25 * 50 / 32
        for row in self.invented.files["timing"]:
            if row["total_ms"]:
                margin = 2 if row["label"] == ROW else 1
                row.update(total_low_ms=row["total_ms"] / margin, total_high_ms=row["total_ms"])
        self.assertEqual(self.expand(query), r"6.2$\times$~(6.2--12.5)")

    def test_a_crash_spoils_a_mean(self):
        self.invented.change("scores", dict(scenario="rotate-45", label=ROW), status="crashed",
                             interior_psnr_db="")
        self.assertEqual(self.expand(self.GAIN), NOT_MEASURED)

    def test_prose_follows_the_outcome(self):
        choice = rf"\If{{{self.GAIN}}}{{<}}{{-1}}{{loses}}{{does not}}."
        finding = rf"\Given{{lead-in-c > 4; {self.AGAINST_CAIRO} < -1}}{{It loses.}}"
        self.assertEqual(self.expand(f"{choice} {finding}"), "loses. It loses.")
        self.invented.change("scores", dict(label=ROW), interior_psnr_db=40)
        self.assertEqual(self.expand(f"{choice} {finding}"), f"does not. {NOT_BORNE_OUT}")

    def test_a_time_within_its_noise_is_no_cost(self):
        self.invented.change("timing", dict(experiment="remedies", label=ADAPTIVE),
                             total_low_ms=4, total_high_ms=4)
        where = dict(label=f"{ADAPTIVE} orient=off")
        self.invented.change("timing", where, total_low_ms=2.9, total_high_ms=3.1)
        self.assertIn(r"$-$6.0 & 0.75 \\", self.expand(r"\Table{remedies}"))
        self.invented.change("timing", where, total_high_ms=4.1)
        self.assertIn(r"$-$6.0 & = \\", self.expand(r"\Table{remedies}"))

    def test_a_passage_without_measurements_says_nothing_else(self):
        self.assertEqual(self.expand(r"\Measured{Speed}{It wins on \Fact{absent}.}"),
                         f"(Speed: {NOT_MEASURED} in this run.)")

    def test_timings_short_of_quiet_samples_are_counted(self):
        where = dict(experiment="threads", label=ROW)
        self.invented.change("timing", where, noisy="yes", noise="scattered")
        self.assertEqual(self.expand(r"\FewQuiet"), "0")
        self.invented.change("timing", where, noise="few-quiet")
        self.assertEqual(self.expand(r"\FewQuiet"), "1")

    def test_the_seam_is_the_step_at_the_flip(self):
        self.assertEqual(self.expand(r"\Seam"), r"50\%")

    def test_the_exact_answer_overturns_only_what_it_reorders(self):
        for scenario, ours, exact in ("a", 40, 37), ("a", 39.5, 38), ("a", 30, 30), ("b", 20, 50):
            self.invented.add("validation/reference-ranking", scenario=scenario,
                              supersample_psnr_db=ours, exact_psnr_db=exact)
        self.assertEqual(self.expand(r"\Overturned, \ExactDrop"), r"0.50\,dB, 3.0\,dB")

    def test_other_latex_is_left_alone(self):
        source = "5\\% \\Tables{x} \\\\Fact % \\Fact{\n"
        self.assertEqual(self.expand(source), source)

    def test_mistakes_in_the_source_are_refused(self):
        for source in (r"\Fact x", r"\Fact{cpu", r"\Table{none}", r"\If{\Fact{cpu}}{<}{1}{}{}",
                       r"\Figure{main}", r"\Given{lead-in-c}{}"):
            with self.subTest(source), self.assertRaises(PaperError):
                self.expand(source)

    def test_text_becomes_harmless_latex(self):
        self.assertEqual(escape("é 5% \\x 猫"), r"\'{e} 5\% \texttt{\char92}x {[}U+732B{]}")


if __name__ == "__main__":
    unittest.main()
