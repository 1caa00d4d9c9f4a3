"""Where to send aircraft and crews on a wildfire, and what that buys.

`__init__.pyi` lists the public names. Each is imported on first use, so that `import wetline` and
`wetline --help` are instant.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
