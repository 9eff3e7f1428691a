"""The build keeps a layer from the headers of those below it, and the linter finds cycles."""

import json
import re
import shlex
import subprocess

from harness import BUILD, ROOT, Case

MODULE = ROOT / "pco_module"
LAYERS = re.search(r"set\(layers ([^)]*)\)", (MODULE / "CMakeLists.txt").read_text())[1].split()


class Layers(Case):
    def missing_headers(self, layer, headers):
        """Compiles each header, with the command that builds the layer."""
        entry = next(entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
                     if f"/pco_{layer}.dir/" in entry["command"])
        words = shlex.split(entry["command"])
        probes = [self.write(f"{layer}/{number}.c", f'#include "{header}"\n')
                  for number, header in enumerate(headers)]
        done = subprocess.run([*words[:words.index("-o")], "-E", *probes], cwd=entry["directory"],
                              capture_output=True, text=True, check=False)
        return re.findall(r"fatal error: '?([\w/]+\.h)", done.stderr)

    def test_an_include_from_a_lower_layer_does_not_compile(self):
        header_of = {layer: str(header.relative_to(MODULE))
                     for layer in LAYERS for header in sorted((MODULE / layer).rglob("*.h"))[:1]}
        headers = list(header_of.values())
        for place, layer in enumerate(header_of):
            self.assertEqual(self.missing_headers(layer, headers[place:]), headers[place + 1:])

    def faults(self, files):
        for name, included in files.items():
            self.write(name, "".join(f'#include "{each}"\n' for each in included.split()))
        done = subprocess.run([ROOT / "tools" / "check-includes", self.folder],
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr

    def test_a_file_may_include_its_own_header(self):
        self.assertEqual(self.faults({"x/a.c": "x/a.h x/b.h", "x/a.h": "", "x/b.h": "math.h"}), "")

    def test_a_cycle_through_sources_is_named(self):
        self.assertEqual(self.faults({"x/a.c": "x/b.h", "x/a.h": "", "x/b.h": "c.h",
                                      "x/c.h": "", "x/c.c": "x/a.h"}),
                         "cycle: x/a -> x/b -> x/c -> x/a\n")

    def test_a_way_round_the_layers_is_named(self):
        self.assertIn("x/a.c includes ../y/b.h", self.faults({"x/a.c": "../y/b.h", "y/b.h": ""}))
