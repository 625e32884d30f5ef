"""Renders frontend/ into a static site, and serves it for a preview."""
