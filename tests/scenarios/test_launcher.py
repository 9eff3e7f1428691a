"""./pco and tests/run, on a stand-in project, with a PATH whose apt-get and sudo are mocks."""

import os
import pty
import shutil
import subprocess

from harness import ROOT, TIMEOUT_SECONDS, Case

PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(stand_in NONE)
add_custom_target(pco_program ALL
  COMMAND ${CMAKE_COMMAND} -E make_directory bin lib
  COMMAND ${CMAKE_COMMAND} -E touch lib/libpco.so
  COMMAND bash -n ${PROJECT_SOURCE_DIR}/pco_module/program
  COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/pco_module/program bin/pco
  COMMAND ${CMAKE_COMMAND} -E echo built >> builds VERBATIM)
if(PCO_TESTS)
  enable_testing()
  add_test(NAME passes COMMAND ${CMAKE_COMMAND} -E true)
  add_test(NAME fails COMMAND ${CMAKE_COMMAND} -E false)
endif()
"""

TOOLS = "bash cmake ctest env find flock grep mkdir mv ninja nproc readlink rm sh uname".split()


class Launcher(Case):
    def setUp(self):
        super().setUp()
        self.checkout = self.folder / "my checkout"
        for name in ("pco", "tests/run", "tools/common.sh"):
            self.write(f"my checkout/{name}", (ROOT / name).read_bytes()).chmod(0o755)
        self.write("my checkout/CMakeLists.txt", PROJECT)
        self.write("my checkout/cmake/none.cmake", "")
        self.write("my checkout/tools/packages.txt",
                   "# groups\n\nbuild present\nbuild absent\ntest tester\nlint linter\n")
        self.program('printf "[%s]" "$@"')
        self.environment = {"PATH": str(self.folder / "path"), "CALLS": str(self.folder / "calls")}
        self.mock("id", "echo 0")
        self.mock("dpkg-query", "echo '<present installed><absent config-files>'; exit 1")
        self.mock("apt-get", 'echo "apt-get $*" >>"$CALLS"; echo chatter; read -r _ || true')
        for tool in TOOLS:
            (self.folder / "path" / tool).symlink_to(shutil.which(tool))

    def program(self, body):
        self.write("my checkout/pco_module/program", f"#!/bin/bash\n{body}\n").chmod(0o755)

    def mock(self, name, body):
        self.write(f"path/{name}", f"#!/bin/bash\n{body}\n").chmod(0o755)

    def begin(self, *arguments, script="my checkout/pco", stderr=subprocess.PIPE):
        return subprocess.Popen(
            [self.folder / script, *arguments], cwd=self.folder, encoding="utf-8",
            env=self.environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr)

    def launch(self, *arguments, status=0, script="my checkout/pco"):
        process = self.begin(*arguments, script=script)
        out, errors = process.communicate("input\n", timeout=TIMEOUT_SECONDS)
        self.assertEqual(process.returncode, status, errors)
        return out, errors

    def lines(self, name):
        path = self.folder / name
        return path.read_text().splitlines() if path.exists() else []

    def test_installs_what_the_product_lacks_and_keeps_off_its_input_and_output(self):
        self.program('read -r line; printf "[%s]" "$@" "$line" "$PWD"; exit 7')
        out, errors = self.launch("a b", "", "*", status=7)
        self.assertEqual(out, f"[a b][][*][input][{self.folder}]")
        self.assertIn("missing: absent\n", errors)
        update, install = self.lines("calls")
        self.assertTrue(update.endswith(" update"))
        self.assertTrue(install.endswith("install --yes --no-install-recommends absent"))

    def be_a_user(self):
        self.mock("id", "echo 1000")
        self.mock("sudo", 'echo sudo >>"$CALLS"; exec "$@"')

    def test_uses_sudo_when_told_to(self):
        self.be_a_user()
        self.environment["PCO_APT"] = "yes"
        self.launch()
        self.assertEqual([call.split()[0] for call in self.lines("calls")], ["sudo", "apt-get"] * 2)

    def test_with_nobody_to_ask_it_says_what_is_missing_and_goes_on(self):
        self.be_a_user()
        self.assertIn("missing: absent\n", self.launch()[1])
        self.assertEqual(self.lines("calls"), [])

    def test_at_a_terminal_it_asks_before_sudo(self):
        self.be_a_user()
        for answer, calls in ((b"\n", 0), (b"n\n", 0), (b"y\n", 4)):
            self.program(f"read -r line; printf $line # {answer}")
            keyboard, terminal = pty.openpty()
            self.addCleanup(os.close, keyboard)
            self.addCleanup(os.close, terminal)
            os.write(keyboard, answer)
            out, _ = self.begin(stderr=terminal).communicate("input", timeout=TIMEOUT_SECONDS)
            self.assertEqual((out, len(self.lines("calls"))), ("input", calls))

    def test_root_may_decline_too(self):
        self.environment["PCO_APT"] = "no"
        self.launch()
        self.assertEqual(self.lines("calls"), [])

    def test_a_conda_environment_needs_no_apt(self):
        self.write("conda/bin/cmake", "").chmod(0o755)
        self.environment["CONDA_PREFIX"] = str(self.folder / "conda")
        self.assertNotIn("missing", self.launch()[1])

    def test_builds_without_flock(self):
        (self.folder / "path" / "flock").unlink()
        self.assertEqual(self.launch("x")[0], "[x]")

    def test_without_apt_it_lists_the_packages(self):
        for name in ("apt-get", "dpkg-query", "cmake"):
            (self.folder / "path" / name).unlink()
        out, errors = self.launch(status=1)
        self.assertEqual(out, "")
        self.assertIn("environment.yml", errors)
        self.assertTrue(errors.endswith(": present absent\n"), errors)

    def test_builds_only_after_a_change(self):
        self.launch()
        (self.folder / "link").symlink_to("my checkout/pco")
        self.assertEqual(self.launch("x", script="link"), ("[x]", ""))
        self.program("echo new")
        self.assertEqual(self.launch()[0], "new\n")
        self.assertEqual(len(self.lines("my checkout/build/builds")), 2)

    def test_never_runs_the_old_program_after_a_failed_build(self):
        self.launch()
        self.program("if")
        for _ in range(2):
            out, errors = self.launch(status=1)
            self.assertEqual(out, "")
            self.assertIn("syntax error", errors)

    def test_several_at_once_build_once(self):
        processes = [self.begin(str(i)) for i in range(3)]
        self.assertEqual([each.communicate(timeout=TIMEOUT_SECONDS)[0] for each in processes],
                         ["[0]", "[1]", "[2]"])
        self.assertEqual(self.lines("my checkout/build/builds"), ["built"])

    def test_a_moved_checkout_builds_again(self):
        self.launch()
        self.checkout.rename(self.folder / "moved")
        out, errors = self.launch("x", script="moved/pco")
        self.assertEqual(out, "[x]")
        self.assertIn("building", errors)

    def test_the_test_command_adds_its_packages_and_passes_on_the_outcome(self):
        self.launch()
        out, _ = self.launch("-R", "passes", script="my checkout/tests/run")
        self.assertIn("0 tests failed out of 1", out)
        self.assertTrue(self.lines("calls")[-1].endswith(" absent tester"))
        out, _ = self.launch(script="my checkout/tests/run", status=8)
        self.assertIn("1 tests failed out of 2", out)
