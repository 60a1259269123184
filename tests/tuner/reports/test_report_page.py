"""A tuning report in a real browser. It is skipped without Chromium and its driver."""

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
DISABLED = ("background-networking", "component-update", "sync", "quic", "gpu", "dev-shm-usage")

IMAGES_ARE_DRAWN = "return [...document.images].map(image => image.naturalWidth > 0)"
FILES_FETCHED = "return performance.getEntriesByType('resource').length"
FITS_THE_WINDOW = "return document.documentElement.scrollWidth <= innerWidth"


@pytest.fixture
def browser(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    driver = shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("Chromium and chromedriver are not on the PATH")

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    options.add_argument("--headless")
    options.add_argument("--no-first-run")
    options.add_argument(f"--user-data-dir={tmp_path / 'profile'}")
    options.add_argument("--window-size=500,900")

    for feature in DISABLED:
        options.add_argument(f"--disable-{feature}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")

    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def lone_page(tmp_path):
    """A study's report.html, without the folder that it came from."""
    (tmp_path / "target.py").write_text(TARGET)
    (tmp_path / "study.toml").write_text(STUDY)
    folder = tune(tmp_path / "study.toml", tmp_path / "out", jobs=1).folder

    page = shutil.copy(folder / "report.html", tmp_path)
    shutil.rmtree(folder)
    return page


@pytest.mark.whole
def test_the_page_shows_alone_and_keeps_text_as_text(browser, lone_page):
    browser.get(f"file://{lone_page}")

    assert browser.title == "Tuning study: page"
    assert browser.find_element(By.TAG_NAME, "h2").text == f"Class {CLASS}"
    assert "it beats the default on" in browser.find_element(By.CLASS_NAME, "answer").text
    assert "ValueError: <img src=missing.png>" in browser.find_element(By.TAG_NAME, "body").text

    assert browser.execute_script(IMAGES_ARE_DRAWN) == [True, True]
    assert browser.execute_script(FILES_FETCHED) == 0
    assert browser.execute_script(FITS_THE_WINDOW)
    assert browser.get_log("browser") == []
