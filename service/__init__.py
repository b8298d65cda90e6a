"""The HTTP routes, the web page and the command line."""

__all__: list[str] = []  # nothing here is public Python API
