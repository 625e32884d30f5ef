"""The studies themselves take too long for a test: `benchmarks/lab_studies.py` runs them."""

import numpy as np
import pandas as pd
import pytest

from nipacast import lab
from nipacast.errors import InputError
from nipacast.lab.contacts.study.published import TABLE_D1
from nipacast.lab.sampling import Tolerance, bootstrap
from nipacast.lab.study import Comparison, Reproduction


def test_our_table_d1_is_the_published_one(data):
    published = pd.read_csv(data / "expected" / "mmp_table_d1.csv")
    pd.testing.assert_frame_equal(TABLE_D1.reset_index(), published)


def test_the_bootstrap_gives_the_standard_error_of_a_mean():
    sample = np.random.default_rng(0).normal(size=50)
    value, error = bootstrap(np.asarray, sample)
    assert value == pytest.approx(sample.mean())
    assert error == pytest.approx(sample.std(ddof=1) / np.sqrt(50), rel=0.1)


@pytest.mark.parametrize("effort", [0.1, 1])
def test_correct_samples_are_within_tolerance_and_one_three_times_as_large_is_not(effort):
    rng, size = np.random.default_rng(0), round(1000 * effort)
    allowed, missed = Tolerance(1, size, effort), []
    for _ in range(500):
        ours, published = rng.exponential(size=size), rng.exponential(size=1000)
        slack = allowed.of_difference(ours.std() / np.sqrt(size)), allowed.of_maximum(ours)
        gaps = [[ours.mean() - x.mean(), ours.max() - x.max()] for x in (published, 3 * published)]
        missed.append(np.abs(gaps) > slack)
    correct, wrong = np.mean(missed, axis=0)
    assert correct.max() <= 0.025
    assert wrong.min() > 0.9


def test_a_result_outside_its_tolerance_is_a_miss(tmp_path):
    rows = [
        Comparison("near", 1, 1.1, 0.2),
        Comparison("far", 1, 0.7, 0.2),
        Comparison("above target", None, 0.06, 0.05),
        Comparison("unknown", 1, np.nan, 0.2),
        Comparison("unchecked", None, 9, None),
    ]
    study = Reproduction(rows, ["far"], {}, dict)
    assert study.misses["quantity"].tolist() == ["far", "above target", "unknown"]
    study.save(tmp_path)
    lines = (tmp_path / "results.csv").read_text().splitlines()
    assert (lines[0], lines[-1]) == ("quantity,published,measured,tolerance", "unchecked,,9,")


def test_an_unknown_study_lists_the_known():
    with pytest.raises(InputError, match="There are: mmp"):
        lab.reproduce("nothing")
