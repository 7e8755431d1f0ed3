"""Keywords as options."""

import datetime

import numpy as np
import pandas as pd
import pytest

from whittle._options import flags


@pytest.mark.parametrize(
    ("duration", "text"),
    [
        (datetime.timedelta(days=10), "864000s"),
        (datetime.timedelta(milliseconds=1500), "1.5s"),
        (np.timedelta64(250, "ms"), "0.25s"),
        (pd.Timedelta(nanoseconds=40), "4e-08s"),
    ],
)
def test_a_duration_keeps_its_fraction_of_a_second(duration, text):
    assert flags({"timescale": duration}) == [f"--timescale={text}"]
