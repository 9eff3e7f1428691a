"""The pages in headless Chromium. One browser serves all the tests."""

import csv
import json
import math
import os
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
COMMANDS = [
    (*RUN, PAPER / "four-colluding.xml", *settings(periods=4, period=1), "--trace", "trace.csv",
     "--report", "run.html"),
    (*RUN, "--platform", "odd.csv", *settings(range=16, periods=2), "--report", "odd.html"),
    (*RUN, "--platform", "complete:1", *settings(periods=1), "--report", "one.html"),
    (*RUN, "--platform", "complete:3", *settings(periods=100), "--report", "long.html"),
    ("study", "--platform", "complete:8", "--vary", "rule=cutoff,sisa", "--runs", 2,
     "--vary", "coupling=0.001,0.5", "--vary", "loss=0,0.2", "--store", "study.db"),
    ("report", "study.db", "-o", "study.html"),
    ("paper", "-o", ".", "--runs", 2),
]
PAGES = ("run.html", "odd.html", "one.html", "long.html", "study.html", "index.html")

# For each visible figure: its least font size on the screen, and the texts that leave it.
MEASURE_FIGURES = """
return [...document.querySelectorAll("figure svg")].filter((svg) => svg.clientWidth > 0)
  .map((svg) => {
    const box = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")];
    const sizes = texts.map((text) => parseFloat(getComputedStyle(text).fontSize));
    const outside = texts.filter((text) => {
      const { left, right, top, bottom } = text.getBoundingClientRect();
      return left < box.left - 1 || right > box.right + 1 || top < box.top - 1 ||
        bottom > box.bottom + 1;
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

    def heard_by(self, node):
        return [row for row in self.trace
                if row["node"] == node and row["event"] in ("jump", "ignore")]

    def test_every_page_stands_alone_and_fits_wide_and_narrow(self):
        for name in PAGES:
            with self.subTest(name):
                self.open(name)
                page = (self.folder / name).as_uri()
                self.assertEqual(self.requests_of(page) - {"data:,"}, {page})
                for width in (1000, 400):
                    self.resize(width)
                    self.assertLessEqual(self.browser.execute_script(
                        "return document.documentElement.scrollWidth"), width)
                    figures = self.browser.execute_script(MEASURE_FIGURES)
                    self.assertEqual(len(figures), len(self.find_all("figure")))
                    self.assertGreaterEqual(min(size for size, _ in figures), 8.5)
                    self.assertEqual([text for _, texts in figures for text in texts], [])
                self.assertNotRegex(self.browser.execute_script("return document.body.innerText"),
                                    "NaN|undefined")

    def test_the_slider_moves_the_phases(self):
        self.open("run.html")
        starts = [float(row["phase"]) for row in self.trace if row["event"] == "start"]
        self.assertEqual(len(self.phases()), 26)
        for shown, start in zip(self.phases(), starts, strict=True):
            self.assertAlmostEqual(shown, start, delta=0.002)
        # A tenth of the way along, nobody has fired yet.
        self.find("time").send_keys(Keys.PAGE_UP)
        now = float(self.find("clock").text.split()[0])
        self.assertAlmostEqual(now, 0.4, delta=0.002)
        for shown, start in zip(self.phases(), starts, strict=True):
            self.assertAlmostEqual(shown, start + now * math.tau, delta=0.006)

    def test_a_picked_pulse_shows_its_reason(self):
        """Node 25 has degree 24, so that λ = 2 and λ̄ = 20."""
        self.open("run.html")
        Select(self.find("node")).select_by_visible_text("25")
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
            self.assertAlmostEqual(float(self.find("clock").text.split()[0]), times[index],
                                   delta=0.01)

    def test_a_pulse_can_be_picked_as_a_dot(self):
        self.open("run.html", width=400)
        self.find("time").send_keys(Keys.PAGE_UP)
        self.find_all("#pulse-marks circle")[2].click()
        self.assertEqual(self.find("pulse").get_property("selectedIndex"), 2)
        self.assertIn("ignored: first period", self.find("reason").text)

    def test_the_keyboard_reaches_everything(self):
        self.open("run.html", width=400)
        self.press(*[Keys.TAB] * (len(self.find_all("nav a")) + 2))
        self.assertEqual(self.browser.switch_to.active_element, self.find("play"))
        self.press(Keys.ENTER)
        WebDriverWait(self.browser, 30, 0.02).until(
            lambda _: self.find("clock").text != "0.000 periods")
        self.press(Keys.TAB, Keys.END)
        self.assertEqual(self.find("clock").text, "4.000 periods")
        WebDriverWait(self.browser, 30, 0.02).until(lambda _: self.find("play").text == "Play")
        self.press(Keys.TAB, Keys.ARROW_DOWN, Keys.TAB, Keys.ARROW_DOWN)
        self.assertEqual(Select(self.find("node")).first_selected_option.text, "3")
        self.assertEqual(self.find("pulse").get_property("length"), len(self.heard_by("3")))
        self.assertIn("ignored: first period", self.find("reason").text)
        self.press(Keys.TAB, Keys.ENTER)
        self.assertTrue(self.find_all("details table")[0].is_displayed())

    def test_a_name_stays_text(self):
        self.open("odd.html")
        self.assertEqual(Select(self.find("node")).first_selected_option.text, ODD_NAME)
        self.assertEqual(self.find_all("details td")[0].get_property("textContent"), ODD_NAME)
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
