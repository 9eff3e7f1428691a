"""A signal ends a run whose plug-in waits for ever, and so uses no processor time."""

import signal
import time

from harness import Case, needs_simgrid

WAITS = """
#include <pco/plugin.h>
#include <stdio.h>
#include <unistd.h>

static pco_reaction pulse(void *state, const pco_view *view)
{
    (void)state;
    fclose(fopen("waiting", "w"));
    while (view != NULL) {
        sleep(1);
    }
    return pco_move_to(0);
}

static const pco_rule RULE = {PCO_DESCRIPTOR(pco_rule), .name = "waits", .summary = "waits",
                              .source = "a test", .pulse = pulse};
const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .rules = &RULE, .rule_count = 1};
"""


@needs_simgrid
class Signals(Case):
    def test_on_simgrid(self):
        self.write("waits.c", WAITS)
        process = self.start("run", "--platform", "complete:3", "--plugin", "waits.c", "--set",
                             "rule=waits", "--engine", "simgrid", "--trace", "events.csv")
        while not (self.folder / "waiting").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.05)
        # One that comes before pco has begun to wait for SimGrid would need a second.
        for _ in range(50):
            process.terminate()
            time.sleep(0.2)
            if process.poll() is not None:
                break
        self.assertEqual(process.poll(), -signal.SIGTERM)
        self.assertEqual(self.files(), ["waiting", "waits.c"])
