"""The short way, from and to pandas."""

import io
import json
import pickle

import geopandas
import numpy as np
import pandas as pd
import pytest
from numpy.polynomial import legendre
from numpy.testing import assert_allclose

import whittle


def dense(rows, targets):
    """The same model by the addition theorem and a dense solve, with a flat prior on the constant."""
    degrees = np.arange(9)
    weights = (2 * degrees + 1) * (5 + degrees * (degrees + 1.0)) ** -3.5

    def unit(frame):
        lon, lat = np.radians(frame.lon), np.radians(frame.lat)
        return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    def k(a, b):
        return 1e6 + legendre.legval(unit(a) @ unit(b).T, 9 * weights / weights.sum())

    solved = np.linalg.solve(k(rows, rows) + 0.1 * np.eye(len(rows)), k(rows, targets))
    return solved.T @ rows.sst, np.sqrt(np.diag(k(targets, targets) - k(targets, rows) @ solved))


def test_results_are_a_dense_gps_and_keep_the_frame(rows, model):
    targets = rows.sample(frac=1, random_state=0).assign(
        lon=lambda own: own.lon + 7, sd="mine", tags=[[1, "a"], 2, None] * 100
    )
    targets.index = targets.index // 2
    with pytest.warns(whittle.WhittleWarning, match="sd_input"):
        predicted = model.predict(targets)
    mean, sd = dense(rows, targets)
    assert_allclose(predicted["mean"], mean, atol=1e-4)
    assert_allclose(predicted["sd"], sd, atol=1e-4)
    pd.testing.assert_frame_equal(predicted.iloc[:, :5], targets.rename(columns={"sd": "sd_input"}))


def test_a_target_without_a_result_keeps_its_row(model):
    targets = pd.DataFrame({"lon": [0, None, 10, 20], "lat": [0, 0, 0, 50]}, dtype="Int64")
    with pytest.warns(whittle.WhittleWarning, match="No result for 1"):
        predicted = model.predict(targets, where="lat < 40")
    assert predicted["mean"].notna().tolist() == [True, False, True, False]


def test_points_in_any_coordinate_system(rows, model):
    near = rows[rows.lat.abs() < 80]
    points = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(near.lon, near.lat), crs=4326).to_crs(3857)
    predicted = model.predict(points)
    assert predicted.crs == points.crs
    assert_allclose(predicted["mean"], dense(rows, near)[0], atol=1e-4)
    with pytest.raises(whittle.BadInputError, match="representative_point"):
        model.predict(points.set_geometry(points.buffer(10)))


@pytest.mark.parametrize(
    "times",
    [
        pd.to_datetime(["2024-03-31 00:30", "2024-03-31 12:00"]).as_unit("ns"),
        pd.to_datetime(["2024-03-31 01:30", "2024-03-31 14:00"]).tz_localize("Europe/Berlin"),
        pd.PeriodIndex(["2024-03-31 00:30", "2024-03-31 12:00"], freq="min"),
        pd.CategoricalIndex(["2024-03-31T00:30Z", "2024-03-31T12:00Z"]),
    ],
)
def test_each_kind_of_time_is_the_same_instant(times, tmp_path):
    frame = pd.DataFrame(
        {"lon": np.float16([1, 2]), "lat": np.uint8([3, 4]), "value": [5, 6], 7: None}, index=times.rename("at")
    )
    with whittle._scratch.Scratch() as scratch:
        whittle.run("convert", input=whittle._tables.as_file(frame, scratch), time="at", output=tmp_path / "rows.csv")
    read = pd.read_csv(tmp_path / "rows.csv", parse_dates=["time"])
    assert read.time.tolist() == pd.to_datetime(["2024-03-31T00:30Z", "2024-03-31T12:00Z"]).tolist()
    assert read[["lon", "lat", "value"]].to_numpy().tolist() == [[1, 3, 5], [2, 4, 6]]


def test_sources_have_options_of_their_own(rows, kernel, model):
    kelvin = whittle.Source(rows[100:].assign(k=rows.sst + 273.15).drop(columns="sst"), value="k", units="K")
    both = whittle.fit([whittle.Source(rows[:100], value="sst", units="degC"), kelvin], **kernel)
    later = whittle.fit(rows[:100], value="sst", units="degC", **kernel).update(kelvin)
    for other in (both, later):
        assert other.description["logMarginalLikelihood"] == pytest.approx(model.description["logMarginalLikelihood"])


def test_the_command_reads_a_saved_model_and_gives_the_same_numbers(rows, model, command, tmp_path):
    model.save(tmp_path / "model")
    with pytest.raises(whittle.BadInputError, match="exists"):
        model.save(tmp_path / "model")
    loaded = whittle.load(tmp_path / "model")
    model.update(rows[:9]).save(tmp_path / "model", overwrite=True)
    assert loaded.description["rows"] == 300
    loaded.save(tmp_path / "model", overwrite=True)

    rows.to_csv(tmp_path / "rows.csv", index=False)
    scores = command("evaluate", "--model", tmp_path / "model", "--input", tmp_path / "rows.csv")
    assert json.load(io.StringIO(scores.stdout)) == pytest.approx(model.evaluate(rows))
    with pytest.raises(TypeError, match="save"):
        pickle.dumps(model)


def test_draws_regions_and_suggestions(rows, model):
    targets = rows[:40].assign(north=rows.lat > 0)
    predicted = model.predict(targets)
    draws = model.sample(targets, count=400, seed=3).filter(like="sample_")
    assert_allclose(draws.std(axis=1), predicted["sd"], rtol=0.2)
    means = model.aggregate(targets, by="north").set_index("north")["mean"]
    assert_allclose(means.sort_index(), predicted.groupby("north")["mean"].mean())
    assert model.suggest(targets, count=3)["rank"].tolist() == [1, 2, 3]
