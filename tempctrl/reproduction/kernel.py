"""A script: an IPython kernel that reads no settings.

A new home folder is not enough, as IPython also looks in the system's folders and the Python
environment's, for settings and for files to run at start-up.
"""

import gc
import sys

from ipykernel.kernelapp import IPKernelApp


class Kernel(IPKernelApp):
    """The usual kernel, without the steps that read the user's files."""

    def load_config_file(self, *args: object, **kwargs: object) -> None:
        """Read no settings."""

    def init_code(self) -> None:
        """Run no start-up files."""


if __name__ == "__main__":
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # slow to load, and of no use here
    gc.set_threshold(100_000)  # most objects live to the end, so collecting often is wasted time
    Kernel.launch_instance()
