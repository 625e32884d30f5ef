"""Forecasting models: counts in, forecast out, and no I/O."""
