"""The pages in headless Chromium. One browser serves all the tests."""

import csv
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from harness import PAPER, PCO, settings
from pages import ODD_NAME, ODD_POSITIONS

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync"]

RUN = ("run", "--engine", "native")
REAL = ("--platform", "grid:6x5",
        *settings(range=50, period="1s", delay="uniform:0:200us", drift="uniform:-40:40"))
LONG_VALUES = ("uniform:100.25us:500.75us", "uniform:1000.125us:2000.125us")
LONG_NAME = "a-variant-whose-name-is-wider-than-a-telephone-and-has-no-space-in-it"
COMMANDS = [
    (*RUN, PAPER / "four-colluding.xml", *settings(periods=4, period=1), "--trace", "trace.csv",
     "--report", "run.html", "--compare", "--figures", "run"),
    (*RUN, *REAL, "--report", "real.html"),
    ("study", *REAL, "--runs", 3, "--store", "real.db"),
    ("report", "real.db", "-o", "real-study.html"),
    ("study", *REAL, "--vary", "rule=cutoff,conventional,tsp18", "--vary", "coupling=0.001,0.6",
     "--runs", 8, "--store", "rules.db"),
    ("report", "rules.db", "-o", "rules.html", "--figures", "rules"),
    ("study", "--platform", "complete:4", *settings(period="1s", drift="uniform:-40:40"),
     "--vary", "delay=0.001T,2ms,500us", "--runs", 2, "--store", "units.db"),
    ("report", "units.db", "-o", "units.html", "--figures", "units"),
    ("study", "--platform", "complete:4", "--vary", f"delay={','.join(reversed(LONG_VALUES))}",
     "--variant", f"{LONG_NAME}: rule=cutoff", "--variant", "b: rule=conventional",
     "--runs", 2, "--store", "long.db"),
    ("report", "long.db", "-o", "labels.html"),
    (*RUN, "--platform", "odd.csv", *settings(range=16, periods=2), "--report", "odd.html"),
    (*RUN, "--platform", "complete:1", *settings(periods=1), "--report", "one.html"),
    (*RUN, "--platform", "complete:3", *settings(periods=100), "--report", "long.html"),
    ("study", "--platform", "complete:8", "--vary", "rule=cutoff,sisa", "--runs", 2,
     "--vary", "coupling=0.001,0.5", "--vary", "loss=0,0.2", "--store", "study.db"),
    ("report", "study.db", "-o", "study.html"),
    ("compare", "--platform", "complete:6", *settings(period="1s", delay="uniform:0:1ms"),
     "--rules", "cutoff,conventional,tsp18", "--count", 1, "--budget", 200, "--runs", 4, "-o", "c"),
    ("paper", "-o", ".", "--runs", 2),
]
PAGES = ("run.html", "odd.html", "one.html", "long.html", "study.html", "index.html",
         "real.html", "real-study.html", "rules.html", "units.html", "labels.html",
         "c/index.html")

OPEN_ALL = 'document.querySelectorAll("details").forEach((each) => { each.open = true; })'

WIDE_TABLES = """
return [...document.querySelectorAll(".table > div")]
  .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.innerText.slice(0, 99));
"""

# For each visible figure: its least font size on the screen, and the texts that leave it or that
# run into another.
MEASURE_FIGURES = """
return [...document.querySelectorAll("figure svg")].filter((svg) => svg.clientWidth > 0)
  .map((svg) => {
    const box = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")];
    const sizes = texts.map((text) => parseFloat(getComputedStyle(text).fontSize));
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const isLevel = (index) => !texts[index].closest("[transform]");
    const outside = texts.filter((text, index) => {
      const { left, right, top, bottom } = boxes[index];
      return left < box.left - 1 || right > box.right + 1 || top < box.top - 1 ||
        bottom > box.bottom + 1 || isLevel(index) && boxes.some((other, at) =>
          at !== index && isLevel(at) && other.left < right && left < other.right &&
          other.top + 4 < bottom && top + 4 < other.bottom);
    });
    return [Math.min(...sizes) * box.width / svg.viewBox.baseVal.width,
            outside.map((text) => text.textContent)];
  });
"""


def start_browser(profile):
    programs = [shutil.which(name) for name in ("chromium", "chromedriver")]
    if None in programs:
        raise RuntimeError("chromium and chromedriver must be on PATH; tests/run installs them")
    options = webdriver.ChromeOptions()
    options.binary_location = programs[0]
    for flag in (*FLAGS, f"--user-data-dir={profile}"):
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(programs[1]), options=options)


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (cls.folder / "odd.csv").write_text(ODD_POSITIONS)
        for command in COMMANDS:
            subprocess.run([PCO, *map(str, command)], cwd=cls.folder, check=True,
                           stdout=subprocess.DEVNULL)
        with open(cls.folder / "trace.csv", newline="") as file:
            cls.trace = list(csv.DictReader(file))
        cls.browser = start_browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def resize(self, width):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})

    def open(self, name, width=1000):
        self.resize(width)
        self.browser.get((self.folder / name).as_uri())

    def find(self, name):
        return self.browser.find_element(By.ID, name)

    def find_all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def requests_of(self, page):
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        return {event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"
                and event["params"]["documentURL"] == page}

    def phases(self):
        """Of the visible dots on the circle, in radians."""
        places = self.browser.execute_script(
            "return [...document.querySelectorAll('#dots [visibility=visible]')]"
            ".map((dot) => [dot.cx.baseVal.value, dot.cy.baseVal.value])")
        return [math.atan2(-y, x) % math.tau for x, y in places]

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)",
            selector)

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def clock(self):
        return float(self.find("clock").text.split()[0])

    def heard_by(self, node):
        return [row for row in self.trace
                if row["node"] == node and row["event"] in ("jump", "ignore")]

    def test_every_page_stands_alone_and_fits_wide_and_narrow(self):
        for name in PAGES:
            with self.subTest(name):
                self.open(name)
                page = (self.folder / name).as_uri()
                self.assertEqual(self.requests_of(page) - {"data:,"}, {page})
                self.browser.execute_script(OPEN_ALL)
                for width in (1400, 400):
                    self.resize(width)
                    self.assertLessEqual(self.browser.execute_script(
                        "return document.documentElement.scrollWidth"), width)
                    self.assertEqual(self.browser.execute_script(WIDE_TABLES), [], width)
                    figures = self.browser.execute_script(MEASURE_FIGURES)
                    self.assertEqual(len(figures), len(self.find_all("figure")))
                    self.assertGreaterEqual(min(size for size, _ in figures), 8.5)
                    self.assertEqual([text for _, texts in figures for text in texts], [])
                self.assertNotRegex(self.browser.execute_script("return document.body.innerText"),
                                    "NaN|undefined")

    def test_real_clocks_are_worded_in_microseconds_and_not_failed(self):
        for name, figure in (("real.html", "arc-end"), ("real-study.html", "error-over-time-log")):
            self.open(name)
            answer, = self.find_all(".answer")
            found = re.search(r"(?:up to|The spread is) ([\d.]+)( ± \S+)? µs", answer.text)
            self.assertTrue(50 < float(found[1]) < 200, answer.text)
            self.assertLess(answer.location["y"], 200)
            self.assertEqual(self.find_all(".bad"), [])
            self.assertNotIn("ot synchronized", self.find_all("body")[0].text)
            self.assertIn("100 µs", self.texts(f"#figure-{figure} text"))

    def test_an_attack_pulse_shows_what_it_did(self):
        self.open("run.html")
        sent = [row for row in self.trace if row["event"] == "attack"]
        last = sent[-1]["time"]
        self.find("time").send_keys(Keys.END)
        option = Select(self.find("pulse")).first_selected_option
        self.assertAlmostEqual(float(option.text.split()[0]), float(last), places=4)

        option.click()
        senders = [row["node"] for row in sent if row["time"] == last]
        heard = [row for row in self.trace
                 if row["time"] == last and row["event"] in ("jump", "ignore")]
        after = {row["node"]: float(row["phase"]) for row in heard}
        moved = {row["node"] for row in heard if row["event"] == "jump"}
        self.assertTrue(moved)
        self.assertEqual(self.texts("#map .sender"), senders)
        self.assertEqual(self.texts("#map .heard"), list(after))
        self.assertEqual(len(self.find_all("#moves path")), len(moved))
        self.assertIn(f"It moved {len(moved)} of them", self.find("reason").text)
        self.assertAlmostEqual(self.clock(), float(last), places=3)
        nodes = [row["node"] for row in self.trace if row["event"] == "start"]
        for node, shown in zip(nodes, self.phases(), strict=True):
            self.assertAlmostEqual(shown, after.get(node, shown), delta=0.002)

        Select(self.find("node")).select_by_visible_text("heard by 25, an attacker's neighbour")
        marked = self.texts("#pulse .attack")
        self.assertEqual(len(marked), sum(row["node"] in ("1", "26", "30") for row in sent))
        self.assertIn("from attacker", marked[0])

    def test_a_study_names_its_winner_and_has_no_empty_figure(self):
        self.open("rules.html")
        spreads = {}
        for row in csv.DictReader(subprocess.check_output(
                [PCO, "results", "rules.db", "--csv"], cwd=self.folder, encoding="utf-8",
                stderr=subprocess.DEVNULL).splitlines()):
            choice = f"{row['rule']} with coupling={row['coupling']}"
            spreads[choice] = spreads.get(choice, 0) + float(row["spread"])
        self.assertRegex(self.find_all(".answer")[0].text,
                         f"^By spread, the best (is|are) {min(spreads, key=spreads.get)}.* is real")
        figures = self.find_all("figure")
        self.assertEqual([each.get_attribute("id") for each in self.find_all("main > figure")],
                         ["figure-ranking", "figure-spread"])
        self.assertEqual(self.find_all("details[open]"), [])
        for each in figures:
            rows = self.rows(f"rules/{each.get_attribute('id').removeprefix('figure-')}.csv")
            self.assertTrue(any(float(list(row.values())[2]) for row in rows))

    def test_labels_are_whole_and_in_the_order_of_their_size(self):
        self.open("labels.html", width=400)
        self.browser.execute_script(OPEN_ALL)
        drawn = "".join(self.texts("#figure-mean-error text"))
        self.assertIn("".join(LONG_VALUES), drawn)
        self.assertIn(LONG_NAME, drawn)
        self.assertNotIn("…", self.find_all("body")[0].text)
        self.open("units.html")
        self.assertEqual(self.texts("main > .table td:first-child"), ["500us", "0.001T", "2ms"])
        self.assertEqual([row["delay (ms)"] for row in self.rows("units/mean-error.csv")],
                         ["0.5", "1", "2"])

    def test_a_figure_alone_names_its_setting_and_marks_a_reconstruction(self):
        self.open("rules/spread.svg")
        drawn = " ".join(self.texts("text"))
        for words in ("8 runs", "platform=grid:6x5", "delay=uniform:0:200us",
                      "tsp18 is a reconstruction"):
            self.assertIn(words, drawn)
        self.open("run/arc.svg")
        self.assertIn("cutoff on 30 nodes, with 4 colluding", " ".join(self.texts("text")))
        self.browser.get_log("browser")  # It asks for an icon.

    def test_a_mean_has_the_digits_of_its_interval(self):
        self.open("real-study.html")
        means = [text for text in self.texts("td") if "±" in text]
        self.assertRegex(means[-1], r"^1\.000\d+ ± 0\.0000\d+$")
        for text in means:
            value, _, margin, *_ = text.split()
            self.assertEqual(len(value.partition(".")[2]), len(margin.partition(".")[2]), text)

    def test_the_run_without_attackers_stands_beside_it(self):
        self.open("run.html")
        self.assertEqual(self.texts("main > .table th"),
                         ["", "With attackers", "Without attackers"])
        self.assertIn("without attackers", self.texts("#figure-arc-log text"))

    def test_attack_pulses_have_the_same_times_in_every_file(self):
        sent = [float(row["time"]) for row in self.trace if row["event"] == "attack"]
        for name in ("arc", "arc-log", "phases", "raster"):
            drawn = [float(row["Time (periods)"]) for row in self.rows(f"run/{name}.csv")
                     if row["series"] == "attack pulse"]
            self.assertEqual(len(drawn), len(sent), name)
            for own, traced in zip(drawn, sent):
                self.assertAlmostEqual(own, traced, places=11)

    def test_each_rule_of_the_delay_figures_has_a_strip_of_its_own(self):
        self.open("index.html")
        spans = self.browser.execute_script("""
            return [...document.querySelectorAll("#figure-delay-error-log-1 [stroke-width='1.6']")]
              .map((line) => line.getBBox()).map(({ y, height }) => [y, y + height])""")
        self.assertEqual(len(spans), 5)
        for (_, bottom), (top, _) in zip(spans, spans[1:]):
            self.assertLess(bottom, top)
        self.assertIn("sisa (reconstruction)",
                      " ".join(self.texts("#figure-delay-mean-error-1 text")))

    def test_the_slider_moves_the_phases(self):
        self.open("run.html")
        starts = [float(row["phase"]) for row in self.trace if row["event"] == "start"]
        self.assertEqual(len(self.phases()), 26)
        for shown, start in zip(self.phases(), starts, strict=True):
            self.assertAlmostEqual(shown, start, delta=0.002)
        # A tenth of the way along, nobody has fired yet.
        self.find("time").send_keys(Keys.PAGE_UP)
        now = self.clock()
        self.assertAlmostEqual(now, 0.4, delta=0.002)
        for shown, start in zip(self.phases(), starts, strict=True):
            self.assertAlmostEqual(shown, start + now * math.tau, delta=0.006)

    def test_a_picked_pulse_shows_its_reason(self):
        """Node 25 has degree 24, so that λ = 2 and λ̄ = 20."""
        self.open("run.html")
        Select(self.find("node")).select_by_value("24")
        heard = self.heard_by("25")
        times = [float(row["time"]) for row in heard]
        for reason, words in (("first period", "ignored: first period"), ("", "was used"),
                              ("lower test", "Lower test failed"),
                              ("upper test", "Upper test failed")):
            index = next(i for i, row in enumerate(heard) if row["reason"].startswith(reason)
                         and (row["event"] == "jump") == (reason == ""))
            self.find_all(f"#pulse option:nth-child({index + 1})")[0].click()
            recent, earlier = (sum(time > times[index] - window for time in times[:index])
                               for window in (0.25, 0.75))
            shown = self.find("reason").text
            self.assertIn(words, shown)
            self.assertRegex(shown, f": {recent} earlier pulses? in the short window.* λ = 2\\.")
            self.assertRegex(shown, f": {earlier} earlier pulses? in the long window.* λ̄ = 20\\.")
            self.assertAlmostEqual(self.clock(), times[index], delta=0.001)

    def test_a_pulse_can_be_picked_as_a_dot(self):
        self.open("run.html", width=400)
        Select(self.find("node")).select_by_index(1)
        self.find("time").send_keys(Keys.PAGE_UP)
        self.find_all("#pulse-marks circle")[2].click()
        self.assertEqual(self.find("pulse").get_property("selectedIndex"), 2)
        self.assertIn("ignored: first period", self.find("reason").text)

    def test_the_keyboard_reaches_everything(self):
        self.open("run.html", width=400)
        for _ in range(20):
            if self.browser.switch_to.active_element != self.find("play"):
                self.press(Keys.TAB)
        self.press(Keys.ENTER)
        WebDriverWait(self.browser, 30, 0.02).until(lambda _: self.clock() > 0)
        self.press(Keys.TAB, Keys.END)
        self.assertEqual(self.find("clock").text, "4.000 periods (4.000 s)")
        WebDriverWait(self.browser, 30, 0.02).until(lambda _: self.find("play").text == "Play")
        self.press(Keys.HOME, Keys.TAB, Keys.TAB, Keys.ENTER)
        self.assertIn("sent a pulse", self.find("reason").text)
        self.find("time").send_keys(Keys.HOME)
        self.press(Keys.TAB, Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.TAB, Keys.ARROW_DOWN)
        self.assertIn("heard by 3,", Select(self.find("node")).first_selected_option.text)
        self.assertEqual(self.find("pulse").get_property("length"), len(self.heard_by("3")))
        self.assertIn("ignored: first period", self.find("reason").text)
        self.press(Keys.TAB, Keys.ENTER)
        self.assertTrue(self.find_all("details table")[-1].is_displayed())

    def test_a_name_stays_text(self):
        self.open("odd.html")
        self.assertEqual(Select(self.find("node")).first_selected_option.text,
                         f"heard by {ODD_NAME}")
        self.assertIn(ODD_NAME, self.texts("details td"))
        self.assertIn(ODD_NAME, self.find("figure-network").get_property("textContent"))
        self.assertEqual(len(self.find_all("script")), 2)
        self.assertEqual(len(self.find_all("b")), len(self.find_all("figcaption")))

    def test_the_plots_need_no_script(self):
        disable = "Emulation.setScriptExecutionDisabled"
        self.browser.execute_cdp_cmd(disable, {"value": True})
        self.addCleanup(self.browser.execute_cdp_cmd, disable, {"value": False})
        self.open("run.html")
        self.assertFalse(self.find("stage").is_displayed())
        plots = self.find_all("figure > svg:first-child")
        self.assertEqual([plot.size["height"] > 200 for plot in plots], [True] * 9)
