"""Forecast an epidemic region by region."""
