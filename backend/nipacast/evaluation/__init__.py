"""Backtests, and the scores of forecasts against what happened."""
