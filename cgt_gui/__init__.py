"""A pooled-testing assistant for the lab bench.

The stable interface is the `cgt` command and its JSON. The subpackages are internal.
"""

__all__ = ["__version__"]

__version__ = "0.2.0"
