"""The report, driven in a browser."""

import io
import re
import shutil

import numpy as np
import osmnx as ox
import pandas as pd
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect, sync_playwright

import whittle

NAME = "</script><img id=planted src=x onerror=alert(1)><!--'"
LAND, NO_DATA = [0xD8, 0xD0, 0xBF], [0xED, 0xF0, 0xF3]

pytestmark = pytest.mark.filterwarnings("ignore::whittle.WhittleWarning")


@pytest.fixture
def page():
    """A page that must fetch nothing and meet no error."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 1600}, offline=True, reduced_motion="reduce")
        faults = []
        page.on(
            "request",
            lambda request: (
                request.url.startswith("data:") or request.is_navigation_request() or faults.append(request.url)
            ),
        )
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        yield page
        assert faults == []


def point(page, x, y):
    """Points at some shares of the first map's width and height, and reads the position and what follows it."""
    box = page.locator(".map").first.bounding_box()
    page.mouse.move(box["x"] + x * box["width"] + 1, box["y"] + y * box["height"])
    page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
    lat, north, lon, east, rest = re.fullmatch(
        r"(.*?)°([NS]) (.*?)°([EW]): (.*)", page.locator(".readout").first.inner_text()
    ).groups()
    return float(lon) * (1 if east == "E" else -1), float(lat) * (1 if north == "N" else -1), rest


def colour(page, x, y):
    image = imread(io.BytesIO(page.locator(".map").first.screenshot()))
    return np.rint(255 * image[int(y * image.shape[0]), int(x * image.shape[1]), :3]).tolist()


def numbers(text):
    return [float(number) for number in re.findall(r" (-?\d+(?:\.\d+)?)(?= |,|$)", text)]


def test_a_grid_shows_values_pans_zooms_and_steps_through_time(page, rows, kernel, tmp_path):
    days = pd.concat(rows.assign(time=pd.Timestamp(2024, 1, day), **{NAME: rows.sst + 3 * day}) for day in (1, 2, 3))
    model = whittle.fit(days, value=NAME, units="<b>", time="time", timescale=5, time_rank=4, cycle="none", **kernel)
    times = ["2024-01-01", "2024-01-03"]
    model.report(tmp_path / "page.html", days, region=(-40, 30, 0, 50), mask="land", times=times)
    page.goto((tmp_path / "page.html").as_uri())
    expect(page.locator(".map")).to_have_count(3)
    expect(page.locator(".live h3").first).to_contain_text(NAME)
    assert page.locator("#planted, .readout b").count() == 0

    for frame, time in enumerate(times):
        page.locator(".times input").fill(str(frame))
        expect(page.locator(".times output")).to_contain_text(time)
        lon, lat, text = point(page, 0.2, 0.5)
        expected = model.predict(pd.DataFrame({"lon": [lon], "lat": [lat], "time": [time]}))
        assert numbers(text) == pytest.approx(expected[["mean", "sd"]].iloc[0].tolist(), abs=0.03)
        assert "<b>" in text
    last = colour(page, 0.2, 0.5)
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".times output")).to_contain_text(times[0])
    page.locator(".times button").click()
    page.locator(".times input").fill("0")
    assert colour(page, 0.2, 0.5) not in (last, LAND, NO_DATA)
    assert point(page, 0.7, 0.5)[2] == "land"
    assert colour(page, 0.7, 0.5) == LAND

    scales = page.locator(".leaflet-control-scale-line")
    wide, span = scales.first.inner_text(), point(page, 0.6, 0.5)[0] - point(page, 0.4, 0.5)[0]
    page.get_by_role("button", name="Zoom in").first.click()
    expect(scales.nth(1)).not_to_have_text(wide)
    assert point(page, 0.6, 0.5)[0] - point(page, 0.4, 0.5)[0] == pytest.approx(span / 2, rel=0.05)
    dragged = point(page, 0.3, 0.5)[0]
    page.mouse.down()
    point(page, 0.5, 0.5)
    page.wait_for_timeout(200)
    page.mouse.up()
    assert point(page, 0.5, 0.5)[0] == pytest.approx(dragged, abs=1)


def test_roads_show_their_values_at_times_that_the_report_chooses(page, city, tmp_path):
    nodes = ox.graph_to_gdfs(city, edges=False).index
    speeds = pd.DataFrame(
        [(node, hour, 20.0 + 10 * hour) for node in nodes for hour in range(4)], columns=["node", "hour", "speed"]
    )
    given = {"nu": 2, "lengthscale": 3, "variance": 100, "noise": 0.01, "timescale": 3, "laplacian": "unnormalized"}
    whittle.fit(speeds, graph=city, value="speed", time="hour", **given).report(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    page.locator(".times input").fill(page.locator(".times input").get_attribute("max"))
    expect(page.locator(".times output")).to_have_text("3")
    texts = [point(page, 0.5, y)[2] for y in np.arange(0.3, 0.5, 0.01)]
    assert "no data" in texts
    assert numbers(max(texts, key=len))[0] == pytest.approx(50, abs=0.5)
