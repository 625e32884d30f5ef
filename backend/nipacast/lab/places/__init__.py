"""Epidemics in places, with travel between them."""
