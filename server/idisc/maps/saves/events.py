"""Hears from the operating system that a folder has changed, sooner than `watching.py` can find out."""

import logging
import os
import sys
import threading
from collections.abc import Callable, Collection, Mapping
from pathlib import Path

log = logging.getLogger(__name__)

_STEP_MS, _LONGEST_MS = 10, 50

Listeners = Mapping[Callable[[], None], Collection[Path]]
"""Each with the folders in which it wants to hear of files."""


class FileEvents:
    """Only a shortcut: where events do not arrive, or cannot be had, nothing is lost but time."""

    def __init__(self) -> None:
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None

    def listen(self, listeners: Listeners) -> None:
        """In place of the last call's."""
        self._stop.set()
        if listeners:
            self._stop = threading.Event()
            self._thread = threading.Thread(target=_listen, args=(listeners, self._stop), daemon=True)
            self._thread.start()

    def close(self) -> None:
        self._stop.set()
        if self._thread:
            self._thread.join(1)


def _listen(listeners: Listeners, stop: threading.Event) -> None:
    from watchfiles import watch

    logging.getLogger("watchfiles").setLevel(logging.ERROR)
    # Linux needs a watch for each folder of a tree, node_modules too. Windows cannot rename what holds one.
    as_trees = sys.platform != "linux"
    folders = {
        folder
        for each in listeners.values()
        for folder in ([os.path.commonpath(list(each))] if as_trees else each)
    }
    try:
        for changes in watch(
            *filter(os.path.isdir, folders),
            watch_filter=None,
            step=_STEP_MS,
            debounce=_LONGEST_MS,
            stop_event=stop,
            recursive=as_trees,
            force_polling=False,
            ignore_permission_denied=True,
        ):
            changed = {Path(path).parent for _, path in changes}
            for listener, its_folders in listeners.items():
                if not changed.isdisjoint(its_folders):
                    listener()
    except (OSError, RuntimeError, ValueError) as error:
        log.debug("Saves are noticed by their time stamps alone: %s", error)
