"""The short way, from and to xarray."""

import matplotlib
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import whittle
import whittle.plot

matplotlib.use("agg")


@pytest.fixture
def packed(tmp_path):
    """A GHRSST swath in miniature, with a bad pixel, a bias, and values on both limits of their range."""
    lat, lon = np.meshgrid([10.0, 11], [20.0, 21, 22], indexing="ij")
    dims = ("time", "nj", "ni")
    swath = xr.Dataset(
        {
            "sea_surface_temperature": (
                dims,
                [[[280, 290, 300], [301, np.nan, 295.0]]],
                {"units": "kelvin", "valid_min": np.int16(685), "valid_max": np.int16(2685)},
            ),
            "quality_level": (dims, np.int8([[[5, 5, 5], [5, 5, 1]]])),
            "sses_bias": (dims, np.full((1, 2, 3), 0.5), {"units": "kelvin"}),
            "sst_dtime": (dims, np.full((1, 2, 3), 60.0), {"units": "seconds"}),
        },
        {
            "lon": (dims[1:], lon, {"units": "degrees_east"}),
            "lat": (dims[1:], lat, {"units": "degrees_north"}),
            "time": pd.to_datetime(["2019-08-21"]),
        },
        {"gds_version_id": "2.0", "processing_level": "L2P"},
    )
    packing = {
        "dtype": "int16",
        "scale_factor": np.float32(0.01),
        "add_offset": np.float32(273.15),
        "_FillValue": -32768,
    }
    swath.to_netcdf(tmp_path / "swath.nc", encoding={"sea_surface_temperature": packing})
    return tmp_path / "swath.nc"


def converted(data, folder):
    with whittle._scratch.Scratch() as scratch:
        path = whittle._tables.as_file(data, scratch)
        whittle.run("convert", input=path, time="time", output=folder / "rows.csv", overwrite=True)
    return pd.read_csv(folder / "rows.csv")


@pytest.mark.filterwarnings("ignore::whittle.WhittleWarning")
@pytest.mark.parametrize("how", [{}, {"decode_timedelta": True}, {"decode_cf": False}])
def test_a_dataset_reads_as_its_file_does(packed, how, tmp_path):
    expected = converted(packed, tmp_path)
    assert_allclose(expected.value - expected.get("offset", 0), [279.5, 289.5, 299.5], atol=1e-3)
    dataset = xr.load_dataset(packed, **how)
    before = dataset.copy(deep=True)
    pd.testing.assert_frame_equal(converted(dataset, tmp_path), expected, atol=1e-3)
    xr.testing.assert_identical(dataset, before)


@pytest.mark.filterwarnings("ignore::whittle.WhittleWarning")
def test_stale_packing_and_limits_change_no_value(packed, tmp_path):
    with xr.set_options(keep_attrs=True):
        small = xr.load_dataset(packed).sea_surface_temperature / 1000
    assert_allclose(converted(small.rename("other"), tmp_path).value, [0.28, 0.29, 0.3, 0.301, 0.295], atol=1e-6)


def test_a_grid_has_units_and_equals_any_other_form_of_its_cells(model):
    grid = model.predict(grid=10, region=(-60, 20, -30, 40), mask="land")
    assert grid["mean"].attrs["units"] == "degC"
    assert np.isnan(grid["mean"].sel(lon=15, lat=25))

    axes = {"lon": "X", "lat": "Y"}
    own = grid["mean"].transpose().isel(lat=slice(None, None, -1)).rename(axes).rename("old")
    again = model.predict(own, mask="land")
    assert again["sd"].attrs["units"] == "degC"
    assert again["sd"].dims == own.dims
    assert_allclose(again["mean"], own, rtol=1e-12)


def test_a_map_has_land_on_the_land_and_values_at_sea(model):
    ax = whittle.plot.field(model.predict(grid=2, region=(100, 200, -50, 10), mask="land")["mean"])
    ax.figure.canvas.draw()
    image = np.asarray(ax.figure.canvas.buffer_rgba())

    def is_land(lon, lat):
        x, y = ax.transData.transform((lon, lat)).astype(int)
        return image[-y, x, :3].tolist() == [0xD8, 0xD0, 0xBF]

    assert [is_land(135, -25), is_land(175.7, -38.7), is_land(160, -35), is_land(190, -30)] == [
        True,
        True,
        False,
        False,
    ]
