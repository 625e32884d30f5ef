import pandas as pd
import pytest

from tests.support.command import nipacast
from tests.support.samples import day, plain_text, waves

HEADER = "origin,date,region,model,horizon,forecast,lower95,lower50,upper50,upper95"
COLUMNS = HEADER.split(",")


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text(plain_text(waves(30, 3), ["$x^{$", "Zürich", "東京"]), encoding="utf-8")
    return path


def test_cases_prints_the_table_as_utf8_whatever_the_locale(source):
    result = nipacast("cases", source, env={"PYTHONIOENCODING": "ascii"})
    assert result.stdout == source.read_text(encoding="utf-8")


def test_forecast_writes_its_tables_and_a_plot_and_says_what_it_assumed(source, tmp_path):
    result = nipacast(
        "forecast", source, "--out", tmp_path / "out", "--horizon", 5, "--as-of", day(20)
    )
    rows = pd.read_csv(tmp_path / "out/forecast.csv")
    assert (list(rows), len(rows)) == (COLUMNS, 15)
    assert ({*rows["model"]}, {*rows["origin"]}) == ({"ensemble"}, {str(day(20))})
    assert list(pd.read_csv(tmp_path / "out/fit.csv")) == ["region", "delta", "rho", "cv_error"]
    assert (tmp_path / "out/forecast.png").read_bytes().startswith(b"\x89PNG")
    assert "No populations are known" in result.stderr
    assert "chance_of_rise" in result.stdout


def test_backtest_writes_its_tables_and_a_plot_and_prints_the_scores(source, tmp_path):
    period = ["--from", day(10), "--to", day(20), "--every", 5, "--model", "last-week"]
    result = nipacast("backtest", source, "--out", tmp_path, *period)
    assert list(pd.read_csv(tmp_path / "forecasts.csv")) == COLUMNS
    assert pd.read_csv(tmp_path / "scores.csv")["horizon"].tolist() == list(range(1, 15))
    assert (tmp_path / "backtest.png").read_bytes().startswith(b"\x89PNG")
    assert "coverage95" in result.stdout


def test_results_never_replace_the_input(source, tmp_path):
    content = source.rename(tmp_path / "forecast.csv").read_bytes()
    result = nipacast(
        "forecast", tmp_path / "forecast.csv", "--out", tmp_path, "--model", "last-week", status=2
    )
    assert "an input" in result.stderr
    assert (tmp_path / "forecast.csv").read_bytes() == content


@pytest.mark.parametrize(
    ("options", "complaint"),
    [(["--model", "arima"], "no choice of model"), (["--as-of", "soon"], "is not a date")],
)
def test_bad_option_exits_with_2(source, tmp_path, options, complaint):
    assert complaint in nipacast("forecast", source, "--out", tmp_path, *options, status=2).stderr
