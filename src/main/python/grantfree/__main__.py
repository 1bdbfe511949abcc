"""The ``grantfree`` command."""

import os
import signal
import subprocess
import sys

from . import _java


def main() -> None:
    try:
        command = _java.command("dev.grantfree.cli.Main") + sys.argv[1:]
    except RuntimeError as error:
        sys.exit(f"grantfree: {error}")
    if sys.platform != "win32":
        os.execve(command[0], command, _java.environment())
    # Windows cannot replace a process. Java gets Ctrl-C too, and writes its results.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
