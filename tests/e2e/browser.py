"""Reports in headless Chromium. As a script, it takes the picture for the manual:

railwatt run data/swiss --out out/demo
.venv/bin/python tests/e2e/browser.py out/demo/report.html docs/report.png
"""

import json
import shutil
import sys
from pathlib import Path

from selenium import webdriver

LAPTOP = 1280, 900
PHONE = 390, 844

# For each canvas: the share of its pixels that have a colour, which axes and labels do not.
COLOURED_SHARES = """
return [...document.querySelectorAll("canvas")].map((canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let coloured = 0;
  for (let k = 0; k < data.length; k += 4) {
    const [r, g, b, alpha] = data.subarray(k, k + 4);
    if (alpha > 50 && Math.max(r, g, b) - Math.min(r, g, b) > 60) ++coloured;
  }
  return (4 * coloured) / data.length;
});
"""


def installed(name):
    """With both paths given, Selenium downloads nothing."""
    path = shutil.which(name)
    assert path, f"{name} is missing: ./dev test installs it"
    return path


class Browser(webdriver.Chrome):
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = installed("chromium")
        for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "hide-scrollbars"):
            options.add_argument(f"--{flag}")
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        super().__init__(options, webdriver.ChromeService(installed("chromedriver")))
        # Far from any case's zone, which is the one that a report must show.
        self.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": "Pacific/Auckland"})

    def open(self, path, screen=LAPTOP):
        self.resize(*screen)
        self.get("about:blank")
        self.requests()
        self.get(path.resolve().as_uri())

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def requests(self):
        """The addresses asked for since the last call."""
        events = [json.loads(entry["message"])["message"] for entry in self.get_log("performance")]
        sent = [event for event in events if event["method"] == "Network.requestWillBeSent"]
        return [event["params"]["request"]["url"] for event in sent]

    def complaints(self):
        """The console's warnings and errors since the last call, but for the tests' own reads."""
        messages = [entry["message"] for entry in self.get_log("browser")]
        return [message for message in messages if "willReadFrequently" not in message]

    def one(self, selector):
        return self.find_element("css selector", selector)

    def all(self, selector):
        return self.find_elements("css selector", selector)

    def coloured_shares(self):
        return self.execute_script(COLOURED_SHARES)

    def chart(self, section, expression):
        """Evaluates an expression in `chart`, the first of a section."""
        script = f"const chart = Chart.getChart(arguments[0]); return {expression};"
        return self.execute_script(script, self.one(f"#{section} canvas"))

    def curve(self, section, label):
        """Its value in each bin of the view."""
        curves = self.chart(section, "chart.data.datasets.map(({ curve }) => curve)")
        return next(curve["values"] for curve in curves if curve["label"] == label)


if __name__ == "__main__":
    with Browser() as browser:
        browser.open(Path(sys.argv[1]), (1280, 866))
        browser.save_screenshot(sys.argv[2])
