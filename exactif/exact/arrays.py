"""The data in numpy arrays and pandas objects, found without importing either library."""

from __future__ import annotations

from typing import Any, NamedTuple


class Array(NamedTuple):
    items: list[Any]
    """Python's own numbers and text, in nested lists. A frame has one item for each row."""
    labels: tuple[str, ...] = ()
    """The items' labels in pandas. Empty for numpy, and for the default labels 0, 1, 2, …"""
    column_labels: tuple[str, ...] = ()


def as_array(value: Any) -> Array | None:
    """The data of a numpy array, or of a pandas series or frame; None for anything else.

    Plain iteration would not do: over a frame, it gives the names of the columns.
    """
    if not hasattr(value, "__array__") or not getattr(value, "shape", ()):
        return None
    if hasattr(value, "iloc") and value.ndim == 2:
        # Column by column, since one array for the whole frame would turn integers into floats.
        columns = [_listed(value.iloc[:, j].to_numpy()) for j in range(value.shape[1])]
        rows = [list(row) for row in zip(*columns, strict=True)]
        return Array(rows, _labels(value.index), _labels(value.columns))
    return Array(_listed(value.__array__()), _labels(value.index) if hasattr(value, "iloc") else ())


def _listed(array: Any) -> list[Any]:
    """The array as nested lists. A float32 goes by its text, so 0.1 is not 0.10000000149."""
    is_short = array.dtype.kind == "f" and array.dtype.itemsize < 8
    return (array.astype(str).astype(float) if is_short else array).tolist()


def _labels(index: Any) -> tuple[str, ...]:
    labels = list(index)
    return () if labels == list(range(len(labels))) else tuple(map(str, labels))
