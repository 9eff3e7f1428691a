"""The 50 motes of docs/radio.md."""

from harness import ROOT, Case, settings

MOTES = ROOT / "deployments" / "motes-50.xml"
COUNT = 1 / 32768


class Motes(Case):
    def run_with(self, **values):
        return self.json("run", MOTES, "--engine", "native", *settings(**values))

    def test_they_fire_within_200_us_under_attack(self):
        for attack in "lookahead", "burst", "random":
            with self.subTest(attack=attack):
                result = self.run_with(attack=attack)
                self.assertEqual(result["verdict"], "synchronized")
                # Timers that tick apart cannot fire much closer than one count.
                self.assertTrue(COUNT / 2 < result["spread"] < 200e-6, result["spread"])

    def test_they_sleep_amid_stray_pulses_too(self):
        sending = 544e-6
        self.assertAlmostEqual(self.run_with(attack="silent")["current_ma"],
                               (0.062 - sending) * 19.7 + sending * 17 + 0.938 * 0.02, 3)
        self.assertLess(self.run_with(attack="random")["current_ma"], 2)
