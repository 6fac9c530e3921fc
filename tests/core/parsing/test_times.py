"""Times as people write them."""

import numpy as np
import pytest

from soilkrige.core import InputError
from soilkrige.core.parsing.times import read_times

MAY = ["2024-05-17", "2024-05-03"]


@pytest.mark.parametrize(
    ("entries", "names"),
    [
        (MAY, MAY),
        (["17/05/2024", "3/5/24"], MAY),
        (["5/17/2024", "5/3/2024"], MAY),
        (["17.5.2024", "2024/05/03"], MAY),
        ([20240517, 20240503.0], MAY),
        (["17-May-24", "May 3rd, 2024"], MAY),
        (["17 de maio de 2024", "3. Mai 2024"], MAY),
        (np.array(MAY, "datetime64[D]"), MAY),
        (
            ["2024-05-17T06:30:00Z", "5/17/2024 6:30 PM"],
            ["2024-05-17 06:30:00", "2024-05-17 18:30:00"],
        ),
        (
            ["2011-12", "2012-03", "Fév 2013", "04/2013"],
            ["2011-12-01", "2012-03-01", "2013-02-01", "2013-04-01"],
        ),
        (["2011/12", "2023/24"], ["2011", "2023"]),
        ([2019, "2024", 2021.5], ["2019", "2024", "2021.5"]),
        ([0, "1,5", -3], ["0", "1.5", "-3"]),
    ],
)
def test_usual_notations_are_read(entries, names):
    found = read_times(entries)
    assert found.names == names
    assert not found.notes


def test_what_is_no_time_is_a_gap():
    found = read_times([*MAY, None, "", "spring", "31/02/2024", "2024", "plot 17 2024", "5-10"])
    assert np.isnan(found.values).tolist() == [False] * 2 + [True] * 7


def test_an_order_of_day_and_month_that_nothing_settles_is_said():
    found = read_times(["03/04/2024", "05/06/2024"])
    assert found.names == ["2024-04-03", "2024-06-05"]
    assert "day before the month" in found.notes[0].text


def test_further_times_are_read_as_the_samples_are():
    american = read_times(["5/17/2024"])
    assert american.read("5/3/2024, 6/1/2024").names == ["2024-05-03", "2024-06-01"]
    assert american.read("May 3, 2024").names == ["2024-05-03"]
    assert read_times([2019]).read("2019,2024 2030").names == ["2019", "2024", "2030"]
    for times, text in ((american, "2024"), (read_times([2019]), "2024-05-17")):
        with pytest.raises(InputError, match="Write them as in"):
            times.read(text)


@pytest.mark.parametrize(
    ("surveyed", "text", "names"),
    [
        ([0, 10], "0,10", ["0", "10"]),
        ([0, 10], "1,2,3", ["1", "2", "3"]),
        ([0, 10], "0.5,1.5", ["0.5", "1.5"]),
        ([0, 10], "0,5; 1,5", ["0.5", "1.5"]),
        ([0, 1.5], "1,5", ["1.5"]),
        ([2019], "2019 , 2021,5 2024;", ["2019", "2021.5", "2024"]),
        (MAY, "17/05/2024,3/5/2024", MAY),
        (MAY, "17 May 2024, 3 May 2024", MAY),
        (MAY, "May 17, 2024, May 3, 2024", MAY),
        (MAY, "2024-05-17,2024-05-03;", MAY),
        (MAY, "20240517 20240503", MAY),
        (MAY, "2024-05-17 6:30 PM 2024-05-03", ["2024-05-17 18:30:00", MAY[1]]),
    ],
)
def test_lists_are_parted_in_any_usual_way(surveyed, text, names):
    assert read_times(surveyed).read(text).names == names


def test_the_time_of_day_counts_only_where_a_site_is_visited_twice_in_a_day():
    stamps = read_times(["2024-05-17 10:00", "2024-05-17 10:20", "2024-05-03 09:00"])
    days = stamps.by_day(np.array([0, 1, 0]))
    assert days.names == [MAY[0], *MAY]
    assert days.read("2024-05-17 10:20; 2024-05-03; 2024-05-18").names == [*MAY, "2024-05-18"]
    assert stamps.by_day(np.array([0, 0, 1])).names == stamps.names
