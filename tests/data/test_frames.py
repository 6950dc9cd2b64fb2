import numpy as np
import pandas as pd
import pytest

from tests.data.files import column, content, read
from wearout import InputError


@pytest.mark.parametrize(
    "columns",
    [
        {"time": pd.array([5, 7], "Int64"), "status": pd.array([True, False], "boolean")},
        {"time": np.array([5, 7], np.float32), "status": [1.0, 0.0]},
        {"time": pd.Series([5.0, "7"], dtype=object), "status": pd.Series([1, "S"], dtype=object)},
        {"time": pd.Categorical([5, 7]), "status": pd.Categorical(["F", "S"], ["unused", "S", "F"])},
        {"time": ["5", "7"], "Censored": [False, True], "notes": [{"a": 1}, [2]]},
    ],
)
def test_any_dtypes_give_the_records_of_the_file(columns):
    frame = pd.DataFrame(columns).set_axis([9, 9])
    assert content(read(frame)).equals(content(read("time,status\n5,F\n7,S\n")))


@pytest.mark.parametrize(
    "group", [[150, None], pd.Categorical(["150", None]), pd.array([150, None], "Int16")]
)
def test_labels_read_as_they_would_be_typed(group):
    assert column(read(pd.DataFrame({"time": [5, 7], "g": group}), by="g"), "group") == ["150", "(blank)"]


def test_a_named_index_is_a_column():
    assert column(read(pd.DataFrame({"time": [5], "g": ["x"]}).set_index("g"), by="g"), "group") == ["x"]


def test_the_frame_is_neither_changed_nor_shared():
    frame = pd.DataFrame({"time": [5.0, 7.0], "time_end": [5.0, 9.0], "count": [np.nan, 2]})
    before = frame.copy()
    records = read(frame).records
    assert frame.equals(before)
    assert not np.shares_memory(records["time"].to_numpy(), frame["time"].to_numpy())


def test_a_missing_time_is_refused_with_its_position():
    with pytest.raises(InputError, match=r"DataFrame, row 3 \(iloc 1\)"):
        read(pd.DataFrame({"time": [5, np.nan]}))


def test_durations_are_not_taken_for_their_nanoseconds():
    with pytest.raises(InputError, match="not a number"):
        read(pd.DataFrame({"time": pd.to_timedelta([5, 7], unit="D")}))
