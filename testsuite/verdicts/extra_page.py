#!/usr/bin/env python3
"""The HTML page, as headless Chromium lays it out."""
import html
import json
import os
import re
import shutil
import sys
from pathlib import Path

from harness import CUBIC, execute, expect, gappa_check, gcc, main

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

# The page has no script, so one around it takes the measurements.
FRAME = """<iframe width=WIDTH height=900 srcdoc="PAGE" onload="
const page = this.contentDocument, box = name => page.querySelector(name).getBoundingClientRect();
document.body.textContent = JSON.stringify({
  plot: box('svg'), budget: box('.budget'), proved: box('svg > .proved:nth-last-of-type(3)'),
  samples: box('svg > .samples:last-of-type'), images: page.images.length,
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth})"></iframe>"""


def measure(page, width):
    frame = FRAME.replace("WIDTH", str(width)).replace("PAGE", html.escape(page))
    Path("frame.html").write_text(frame)
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             "--user-data-dir=profile", *["--no-sandbox"] * (os.geteuid() == 0)]
    done = execute([CHROMIUM, *flags, "--dump-dom", Path("frame.html").resolve().as_uri()])
    return json.loads(re.search("<body>(.*)</body>", done.stdout, re.S)[1])


def test_page_shows_the_plot_beside_the_budget():
    expect(gcc(CUBIC, "-DBOUND=1e-6", "report=reports", name="<img src=x>.c"), 0)
    page = expect(gappa_check("--html", "reports"), 0)
    wide, narrow = measure(page, 1200), measure(page, 380)
    assert wide["plot"]["width"] > 400 and wide["budget"]["left"] >= wide["plot"]["right"], wide
    assert wide["samples"]["width"] > 300 and wide["samples"]["height"] > 80, wide
    assert wide["proved"]["top"] <= wide["samples"]["top"], wide
    assert narrow["budget"]["top"] >= narrow["plot"]["bottom"], narrow
    assert wide["images"] == wide["overflow"] == narrow["overflow"] == 0


if not CHROMIUM:
    print("UNSUPPORTED: no Chromium")
    sys.exit(0)
main(globals())
