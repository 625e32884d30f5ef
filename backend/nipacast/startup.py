"""Loads the heavy parts quickly and in little memory, once the worker has something to do."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def warming_up() -> Iterator[None]:
    """Compile NIPA's solver on another core, while the block reads the source."""
    _import_pandas_alone()
    from nipacast.models.nipa.inference import compile_solver

    with ThreadPoolExecutor(1) as pool:
        pool.submit(compile_solver)
        yield


def _import_pandas_alone() -> None:
    """If pandas finds pyarrow it loads it, which takes 50 MB. Only a Parquet source needs that."""
    if "pyarrow" not in sys.modules:
        sys.modules["pyarrow"] = None  # type: ignore[assignment]
        try:
            import_module("pandas")
        finally:
            del sys.modules["pyarrow"]
