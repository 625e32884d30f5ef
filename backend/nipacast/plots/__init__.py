"""Forecasts beside what happened, as pictures."""
