"""Draws the manual's pictures: python docs/images/draw.py DATA [NAME]...

DATA holds the public data that README.md in this folder lists. It needs the environment of .ci/python.
"""

import base64
import io
import json
import shutil
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import sync_playwright

import whittle
import whittle.plot

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
WARMTH = "RdYlBu_r"

# The manual's name for a picture, its notebook, and its place among that one's pictures.
FROM_NOTEBOOKS = [
    ("blend", "sea-surface-temperature", 1),
    ("day", "traffic", 0),
    ("route", "traffic", 1),
    ("knot", "mesh-and-rotations", 0),
    ("pendulum", "pendulum", 0),
]


def keep(name: str, png: bytes) -> None:
    Image.open(io.BytesIO(png)).convert("RGB").save(HERE / f"{name}.png", optimize=True)


def as_png(figure: Figure) -> bytes:
    png = io.BytesIO()
    figure.savefig(png, dpi=120, bbox_inches="tight")
    return png.getvalue()


def overview(data: Path) -> None:
    floats = pd.read_csv(data / "gpgp/argo2016.csv.gz")
    model = whittle.fit(floats, value="temp100", units="°C", barrier="land")
    ocean = model.predict(grid=0.4, region=(20, 380, -70, 72), mask="land")
    figure, axes = plt.subplot_mosaic("mm;fs", figsize=(12, 7.6), layout="constrained", height_ratios=[2.05, 1])
    style = {"cmap": WARMTH, "vmin": -1, "vmax": 29}
    title = "The ocean at a depth of 100 m, in early 2016"
    whittle.plot.field(ocean["mean"].assign_attrs(long_name=title, units="°C"), axes["m"], **style)
    whittle.plot.field(ocean["sd"].assign_attrs(long_name="The map's standard deviation", units="°C"), axes["s"])
    axes["f"].scatter(floats.lon, floats.lat, c=floats.temp100, s=0.8, linewidths=0, **style)
    axes["f"].set(xlim=(20, 380), ylim=(-70, 72))
    whittle.plot.coasts(axes["f"]).set_title(f"The data: {len(floats):,} profiles of Argo floats", loc="left")
    for ax in axes.values():
        ax.set(xticks=[], yticks=[])
    keep("overview", as_png(figure))


def swath(data: Path) -> None:
    path = data / "sst-netcdf/SS_AMSR2-L2B_v08_r38622-v02.0-fv01.0.nc"
    pixels = xr.load_dataset(path).squeeze("time")
    pixels = pixels.where(pixels.quality_level > 1)
    region = (-68, -40, -59, -34)
    sea = whittle.fit(path).predict(grid=0.1, region=region, mask="land")
    figure, axes = plt.subplots(1, 3, figsize=(12, 4.6), layout="compressed", sharex=True, sharey=True)
    style = {"cmap": WARMTH, "vmin": 272, "vmax": 293}
    whittle.plot.field(sea["mean"].assign_attrs(long_name="Mean"), axes[1], **style)
    whittle.plot.field(sea["sd"].assign_attrs(long_name="Standard deviation"), axes[2])
    axes[0].scatter(pixels.lon, pixels.lat, c=pixels.sea_surface_temperature, s=1.5, linewidths=0, **style)
    axes[0].set(xlim=region[:2], ylim=region[2:])
    whittle.plot.coasts(axes[0]).set_title("The swath", loc="left")
    keep("swath", as_png(figure))


def roads(data: Path) -> None:
    """The two panels of the command's own map, side by side."""
    source = data / "pems-san-jose"
    network = {"graph": source / "edge_geometry.csv", "nodes": source / "nodes.csv"}
    with tempfile.TemporaryDirectory() as folder:
        whittle.fit(source / "speeds.csv", **network, value="speed", units="mph").predict(output=f"{folder}/map.png")
        tall = np.asarray(Image.open(f"{folder}/map.png").convert("RGB"))
    Image.fromarray(np.hstack(np.split(tall, 2))).save(HERE / "roads.png", optimize=True)


def demo(_: Path) -> None:
    """The demo's map, and a report of its model."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        output = Path(folder, "demo")
        whittle.run("demo", output=output)
        keep("demo", (output / "map.png").read_bytes())

        whittle.run("report", model=output / "model", mask="land", output=output / "page.html")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1100, "height": 1030})
        page.goto((output / "page.html").as_uri())
        page.locator(".map").first.hover(position={"x": 330, "y": 130})
        keep("report", page.screenshot())


def notebooks(_: Path) -> None:
    for name, notebook, index in FROM_NOTEBOOKS:
        cells = json.loads((PROJECT / f"notebooks/{notebook}.ipynb").read_text(encoding="utf-8"))["cells"]
        shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
        keep(name, base64.b64decode([own["image/png"] for own in shown if "image/png" in own][index]))


if __name__ == "__main__":
    for draw in (overview, swath, roads, demo, notebooks):
        if draw.__name__ in sys.argv[2:] or not sys.argv[2:]:
            draw(Path(sys.argv[1]))
