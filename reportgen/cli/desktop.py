"""Shows a page or a folder in the program that the user's desktop has for it."""

import os
from pathlib import Path
from threading import Thread

IS_WINDOWS = os.name == "nt"


def show(path: Path) -> None:
    """Raises `OSError` when Windows has no program for it."""
    # Windows gets the plain path: it does not open a file address in which Cyrillic is percent-encoded.
    if start_file := getattr(os, "startfile", None):
        start_file(str(path.absolute()))
        return
    import webbrowser

    # In a thread, since the call may not return until the browser is closed.
    opening = Thread(target=webbrowser.open, args=(path.absolute().as_uri(),), daemon=True)
    opening.start()
    opening.join(1)
