"""The measurements behind the figures of docs/internals. They are not installed."""
