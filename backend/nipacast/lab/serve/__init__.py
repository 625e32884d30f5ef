"""`nipacast lab serve`: a local page for any family, made from its typed settings."""
