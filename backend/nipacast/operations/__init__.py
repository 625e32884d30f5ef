"""What an operator does to a store: set it up, watch it, roll it back and clean it up."""
