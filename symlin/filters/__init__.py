"""One concrete filter: reading its taps, classifying it, factoring it and certifying its zeros."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symlin.filters.analysis import Analysis, analyze
    from symlin.filters.reading import Taps, read_bytes_as_taps, read_taps

__all__ = ["Analysis", "Taps", "analyze", "read_bytes_as_taps", "read_taps"]


def __getattr__(name: str) -> Any:
    """Imports on first use: the report and the checker need only a few modules of this package."""
    if name in ("Analysis", "analyze"):
        from symlin.filters import analysis

        return getattr(analysis, name)
    if name in __all__:
        from symlin.filters import reading

        return getattr(reading, name)
    raise AttributeError(f"module 'symlin.filters' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
