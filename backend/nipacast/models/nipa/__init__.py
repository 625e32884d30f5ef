"""NIPA: the Network-Inference-based Prediction Algorithm of Prasse et al. (2020)."""
