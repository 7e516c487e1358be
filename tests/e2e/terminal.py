"""Runs the program with a terminal as its standard error."""

import os
import pty
import subprocess
from contextlib import suppress


def shown_on_terminal(command, signal=None):
    """The exit code and all that the terminal got. A signal is sent at the first output."""
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        # Text arrives in pieces, and Linux marks its end with an error.
        with open(screen, "rb", buffering=0) as reader, suppress(OSError):
            while piece := reader.read(4096):
                if signal and not shown:
                    process.send_signal(signal)
                shown += piece
    return process.returncode, shown.decode()
