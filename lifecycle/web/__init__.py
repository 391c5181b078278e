"""The HTTP API and the console. `api_router` is the public name. It needs the [web] extra."""

from lifecycle.web.api import api_router

__all__ = ["api_router"]
