"""What `lab reproduce` runs on maps."""
