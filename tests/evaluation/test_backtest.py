import numpy as np
import pandas as pd
import pytest

from nipacast import Ensemble, InputError, LastWeek, Nipa, backtest, read_counts
from tests.support.samples import counts_of, day, plain_text, read, rivm_text, waves

MODELS = [Ensemble(), Nipa(curing_rates=5, penalties=5), LastWeek()]
ORIGIN = 40


def with_a_gap_over_the_origin(values):
    totals = values.cumsum(axis=0).astype(object)
    totals[ORIGIN - 2 : ORIGIN + 3, 0] = None
    homes = ["Utrecht", "Utrecht", "Zeeland", "Limburg"]
    return rivm_text({(home, f"GM{n}"): totals[:, n] for n, home in enumerate(homes)})


def with_a_blank_and_a_newcomer(values):
    cells = values.astype(object)
    cells[ORIGIN, 0] = cells[: ORIGIN + 1, 3] = ""
    return plain_text(cells)


@pytest.mark.parametrize(
    "write", [plain_text, with_a_gap_over_the_origin, with_a_blank_and_a_newcomer]
)
def test_data_after_an_origin_changes_nothing_in_its_forecast(write):
    values = waves(70)
    changed = values.copy()
    changed[ORIGIN + 1 :] = waves(70, seed=9)[ORIGIN + 1 :] * 30
    results = [backtest(read(write(v)), MODELS, day(ORIGIN), day(55)) for v in (values, changed)]
    known = read(write(values), as_of=day(ORIGIN))
    live = [model.fit(known).forecast() for model in MODELS]

    for result in results:
        for table, frame in (
            (result.forecasts(), "to_frame"),
            (result.outlooks(), "outlook_frame"),
        ):
            made_then = pd.concat([getattr(each, frame)() for each in live], ignore_index=True)
            first = table[table["origin"] == pd.Timestamp(day(ORIGIN))]
            pd.testing.assert_frame_equal(first, made_then, rtol=1e-9)
    assert not results[0].forecasts().equals(results[1].forecasts())


def test_scores_include_the_baseline_and_forecasts_only_the_chosen_model():
    result = backtest(counts_of(waves(50)), MODELS[1:2], day(20), day(30), every=5, horizon=3)
    assert result.forecasts().groupby("model").size().to_dict() == {"nipa": 3 * 3 * 4}
    scores = result.scores().set_index(["model", "horizon"])
    assert scores.loc["last-week", "relative_wis"].tolist() == [1, 1, 1]
    ratio = scores.loc["nipa", "mae"] / scores.loc["last-week", "mae"]
    assert scores.loc["nipa", "relative_mae"].tolist() == pytest.approx(ratio)


def test_origin_on_the_last_date_has_forecasts_but_no_scores():
    result = backtest(counts_of(waves(20)), [LastWeek()], day(19), day(40))
    assert (len(result.forecasts()), len(result.scores()), len(result.brier_scores())) == (56, 0, 0)


@pytest.mark.parametrize(
    ("start", "end", "complaint"),
    [(0, 10, f"from {day(3)} to {day(19)}"), (30, 40, "do not fit"), (9, 8, "is after")],
)
def test_origins_must_fit_the_data(start, end, complaint):
    with pytest.raises(InputError, match=complaint):
        backtest(counts_of(waves(20)), [LastWeek()], day(start), day(end))


@pytest.mark.slow
def test_real_backtest_meets_its_targets_for_accuracy_and_coverage(data):
    counts = read_counts(data / "netherlands/province_cases.csv")
    result = backtest(counts, [Ensemble(), Nipa()], "2020-07-05", "2022-03-12", every=5)
    scores = result.scores("week").set_index("model")
    assert scores.loc["nipa", "relative_mae"].round(3).tolist() == [0.860, 0.982]
    assert np.all(scores.loc["ensemble", "relative_mae"] < [0.75, 0.80])
    assert scores["coverage50"].between(0.45, 0.57).all()
    assert scores["coverage95"].between(0.91, 0.98).all()
