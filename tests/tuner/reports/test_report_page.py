"""A tuning report in a real browser. It is skipped where Chromium and its driver are not installed."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By

from tuner import tune

CLASS = "<script>document.title = 'broken'</script>"
TARGET = """
def run(params, instance, seed):
    if params["mode"] == "crash":
        raise ValueError("<img src=missing.png>")
    return int(instance[-1]) * (2 - abs(params["x"] - 0.3))
"""
STUDY = f"""
name = "page"
runs = 40
target = {{ python = "target:run" }}
[space]
x = {{ low = 0.0, high = 1.0, default = 1.0 }}
mode = {{ choices = ["fine", "crash"], default = "fine" }}
[[class]]
name = "{CLASS}"
train = ["i:1..3"]
test = ["i:4..9"]
"""
QUIET = ("background-networking", "component-update", "sync", "quic", "gpu", "dev-shm-usage")


@pytest.fixture
def browser(tmp_path):
    chromium, driver = (
        shutil.which("chromium") or shutil.which("google-chrome"),
        shutil.which("chromedriver"),
    )
    if not (chromium and driver):
        pytest.skip("Chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    flags = [
        "--headless",
        "--no-first-run",
        f"--user-data-dir={tmp_path / 'profile'}",
        "--window-size=500,900",
    ]
    for flag in [
        *flags,
        *(f"--disable-{name}" for name in QUIET),
        *["--no-sandbox"] * (os.geteuid() == 0),
    ]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def test_the_page_shows_alone_and_keeps_text_as_text(browser, tmp_path):
    (tmp_path / "target.py").write_text(TARGET)
    (tmp_path / "study.toml").write_text(STUDY)
    page = shutil.copy(
        tune(tmp_path / "study.toml", tmp_path / "out", jobs=1).folder / "report.html", tmp_path
    )
    shutil.rmtree(tmp_path / "out")
    browser.get(f"file://{page}")
    assert browser.title == "Tuning study: page"
    assert browser.find_element(By.TAG_NAME, "h2").text == f"Class {CLASS}"
    assert "it beats the default by" in browser.find_element(By.CLASS_NAME, "answer").text
    assert "ValueError: <img src=missing.png>" in browser.find_element(By.TAG_NAME, "body").text
    assert browser.execute_script(
        "return [...document.images].map(image => image.naturalWidth > 0)"
    ) == [True, True]
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    assert browser.get_log("browser") == []
