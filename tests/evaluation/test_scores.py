import numpy as np
import pandas as pd
import pytest
import scoringrules

from nipacast.evaluation.scores import brier_scores, score, summarise
from tests.support.samples import counts_of, day

COLUMNS = ["lower95", "lower50", "forecast", "upper50", "upper95"]


def forecasts(quantiles, model="mine"):
    rows = pd.DataFrame(quantiles, columns=COLUMNS)
    dates = pd.to_datetime([day(number + 1) for number in rows.index])
    origin = pd.Timestamp(day(0))
    return rows.assign(origin=origin, date=dates, region="R00", model=model, horizon=rows.index + 1)


@pytest.mark.parametrize(("name", "scale"), [("wis", np.asarray), ("log_wis", np.log1p)])
def test_wis_agrees_with_scoringrules(name, scale):
    rng = np.random.default_rng(0)
    quantiles, observed = np.sort(rng.gamma(2, 50, (200, 5))), rng.gamma(2, 50, 200).round()
    ours = score(forecasts(quantiles), counts_of(np.r_[0, observed][:, None]))[name]
    q, y = scale(quantiles), scale(observed)
    intervals = scoringrules.interval_score(y, q[:, :2], q[:, :2:-1], np.array([0.05, 0.5]))
    by_intervals = (np.abs(y - q[:, 2]) / 2 + intervals @ [0.025, 0.25]) / 2.5
    by_quantiles = scoringrules.crps_quantile(y, q, np.array([0.025, 0.25, 0.5, 0.75, 0.975]))
    assert ours.tolist() == pytest.approx(by_intervals)
    assert ours.tolist() == pytest.approx(by_quantiles)


def test_summary_has_the_textbook_values_and_skips_unknown_outcomes():
    counts = counts_of([[0], [10], [0], [np.nan], [30]])
    mine = forecasts([[5, 9, 14, 16, 20], [0, 0, 0, 0, 1], [1] * 5, [1, 2, 10, 20, 40], [1] * 5])
    baseline = forecasts([[18] * 5, [8] * 5], "last-week")
    row = summarise(score(pd.concat([mine, baseline]), counts), "week").iloc[0]
    assert row[["model", "n", "mae", "coverage95"]].tolist() == ["mine", 3, 8, 1]
    assert row[["bias", "coverage50"]].tolist() == pytest.approx([-16 / 3, 2 / 3])
    assert row["smape"] == pytest.approx((8 / 24 + 0 + 40 / 40) / 3)
    assert row["relative_mae"] == 4 / 16  # Only where the baseline forecast too.


def test_brier_score_agrees_with_scoringrules():
    counts = counts_of([[5], [7], [7], [2]], step=7)
    chances = np.array([0.9, 0.4, 0.2, 0.5])
    outlooks = pd.DataFrame({"origin": counts.dates, "this_week": counts.values[:, 0]})
    outlooks = outlooks.assign(region="R00", model="mine", chance_of_rise=chances)
    expected = scoringrules.brier_score(np.array([1.0, 0, 0]), chances[:3]).mean()
    assert brier_scores(outlooks, counts)[["n", "brier"]].iloc[0].tolist() == pytest.approx(
        [3, expected]
    )
