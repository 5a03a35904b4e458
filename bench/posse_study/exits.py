"""How every benchmark command ends when it cannot go on."""

import os
import signal
import sys
from typing import Callable

from .programs import StudyError


def exit_code(name: str, main: Callable[[], int]) -> int:
    """What `main` returns. A fault that the user can mend gets one line and no traceback."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that scratch files are removed
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]
    try:
        code = main()
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would flush again at its exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (StudyError, OSError) as error:
        print(f"{name}: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
