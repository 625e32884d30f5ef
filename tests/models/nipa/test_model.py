from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nipacast import InputError, Nipa, NipacastError, read_counts
from tests.models.nipa import plain
from tests.support.samples import counts_of, waves

POPULATION = 200_000
COUNTS = counts_of(waves(40, 3), population=POPULATION)


def test_real_fit_and_forecast_are_the_expected_ones(data):
    fit = Nipa().fit(read_counts(data / "netherlands/rivm_cumulative_2020-09-15.csv.gz"))
    expected = pd.read_csv(data / "expected/fit_2020-09-15.csv")
    assert fit.to_frame()["delta"].tolist() == pytest.approx(expected["delta"], abs=1e-6)
    assert fit.to_frame()["cv_error"].tolist() == pytest.approx(expected["cv_error"], 1e-6, 0)
    ahead = pd.read_csv(data / "expected/forecast_2020-09-15.csv", parse_dates=["date"])
    both = ahead.merge(fit.forecast(7).to_frame(), on=["date", "region"], suffixes=("", "_ours"))
    assert len(both) == 84
    assert both["forecast_ours"].tolist() == pytest.approx(both["forecast"], abs=6e-4)
    fit.verify()


def test_fit_is_that_of_the_definition():
    fit = Nipa(curing_rates=6, penalties=8).fit(COUNTS)
    smooth = pd.DataFrame(COUNTS.values).rolling(3, center=True, min_periods=1).mean()
    for region in range(3):
        error, curing_rate, rates = plain.fit(smooth.to_numpy() / POPULATION, region, 6, 8)
        assert fit.inferred.cv_errors[region] == pytest.approx(error, rel=1e-8, abs=0)
        assert fit.inferred.curing_rates[region] == curing_rate
        assert fit.inferred.network[region] == pytest.approx(rates, abs=1e-8)


def test_osqp_gives_the_same_forecast():
    model = Nipa(curing_rates=4, penalties=5)
    published = replace(model, solver="osqp").fit(COUNTS).expected(7)
    assert published == pytest.approx(model.fit(COUNTS).expected(7), rel=1e-5)


def test_check_against_osqp_catches_a_fit_that_is_not_optimal():
    fit = Nipa().fit(COUNTS)
    fit.verify()
    fit.inferred.network[1] *= 0.99
    with pytest.raises(NipacastError, match="R01 is not optimal"):
        fit.verify()


def test_check_among_many_regions_notices_a_link_that_was_left_out():
    fit = Nipa(curing_rates=2, penalties=9).fit(counts_of(waves(40, 60, size=2), population=1e5))
    fit.verify()
    fit.inferred.network[:] = np.diag(np.diag(fit.inferred.network))
    with pytest.raises(NipacastError, match="not optimal"):
        fit.verify()


@settings(max_examples=20)
@given(st.integers(0, 10**6))
def test_known_network_is_recovered_from_noiseless_data(seed):
    # The regions' courses must differ. Where they are alike, even the smallest penalty on the
    # grid outweighs what tells them apart.
    rng = np.random.default_rng(seed)
    curing_rates = rng.choice(np.linspace(0.01, 1, 50)[4:10], 4)
    links = np.roll(np.eye(4), 1, axis=1) * rng.uniform(0.05, 0.1, 4)
    network = links + np.diag(curing_rates * np.linspace(0.3, 3, 4))
    infected, recovered = [np.array([1e-1, 1e-2, 1e-3, 1e-4])], np.zeros(4)
    for _ in range(52):
        now = infected[-1]
        infected.append((1 - curing_rates) * now + (1 - now - recovered) * (network @ now))
        recovered = recovered + curing_rates * now
    cases = np.array(infected) * 1e6

    fit = Nipa(smoothing=1).fit(counts_of(cases[:-7], population=1e6))

    assert fit.inferred.curing_rates.tolist() == curing_rates.tolist()
    assert fit.network.to_numpy() == pytest.approx(network, abs=5e-3)
    assert fit.expected(7) == pytest.approx(cases[-7:], rel=0.02)


def test_window_keeps_the_earlier_days_only_as_recovered():
    early = COUNTS.values.copy()
    early[:10] = early[:10][::-1]
    model = Nipa(smoothing=1, window=20)
    same = model.fit(replace(COUNTS, values=early)).expected(3)
    assert same == pytest.approx(model.fit(COUNTS).expected(3))
    assert same != pytest.approx(Nipa(smoothing=1).fit(COUNTS).expected(3))


AWKWARD = {
    "an all-zero region": np.c_[waves(30, 2), np.zeros(30)],
    "nothing but zeros": np.zeros((30, 3)),
    "identical regions": np.tile(waves(30, 1), 3),
    "more regions than days": waves(5, 20),
}


@pytest.mark.parametrize("values", AWKWARD.values(), ids=AWKWARD)
def test_awkward_table_gives_a_valid_fit(values, capfd):
    fit = Nipa().fit(counts_of(values, population=POPULATION))
    fit.verify()
    assert capfd.readouterr().out == ""
    assert np.all(fit.expected(14) >= 0)
    assert not fit.expected(14)[:, ~values.any(axis=0)].any()


def test_tie_goes_to_the_smaller_curing_rate():
    assert Nipa().fit(counts_of(np.zeros((9, 2)))).to_frame()["delta"].tolist() == [0.01, 0.01]


def test_too_few_days_give_a_clear_error():
    with pytest.raises(InputError, match=r"at least 4 .* there are 3"):
        Nipa().fit(counts_of(waves(3)))


@pytest.mark.parametrize(
    "bad", [{"smoothing": 2}, {"penalties": 0}, {"window": 3}, {"solver": "x"}]
)
def test_bad_setting_is_refused(bad):
    with pytest.raises(InputError):
        Nipa(**bad)
