"""The result files, the stores that hold them, and how a run becomes the live one."""
