"""Download pinned files to the cache, with a progress bar.

Threads fetch into memory; only the caller's thread writes, and only a file that has the right
checksum, in one step. So no failure leaves a bad file, and two processes need no lock. The caller
also keeps the time, because a socket's timeout covers neither a name lookup nor the sum of the
waits for a host's several addresses.
"""

import queue
import tempfile
import threading
import time

import requests

from lt_helpers.data import catalogue, settings, shelves
from lt_helpers.data.catalogue import Pin
from lt_helpers.files import write_whole

_THREADS = 4
_BAR = 25


class _Transfer:
    """Files on their way. Each ends in ``results`` as its content, or as the reason it failed."""

    def __init__(self, pins: list[Pin], patience: float) -> None:
        self.results: queue.SimpleQueue[tuple[Pin, bytes | str]] = queue.SimpleQueue()
        self.received = dict.fromkeys(pins, 0)
        self.last_heard = time.monotonic()
        self.stopped = False
        self._patience = patience
        self._mirror = settings.mirror()
        for first in range(min(_THREADS, len(pins))):
            threading.Thread(target=self._work, args=[pins[first::_THREADS]], daemon=True).start()

    def _work(self, pins: list[Pin]) -> None:
        for pin in pins:
            if self.stopped:
                return
            try:
                result = self._fetch(pin)
            except requests.exceptions.ChunkedEncodingError:
                result = "the connection was cut"
            except requests.exceptions.SSLError:
                result = "no secure connection could be made"
            except (OSError, ValueError):
                result = "the server could not be reached"
            self.results.put((pin, result))

    def _fetch(self, pin: Pin) -> bytes | str:
        url = f"{self._mirror}/{pin.name}" if self._mirror else pin.url
        content = bytearray()
        with requests.get(url, stream=True, timeout=2 * self._patience) as response:
            self.last_heard = time.monotonic()
            if not response.ok:
                return f"the server answered {response.status_code}"
            for chunk in response.iter_content(16_384):
                content += chunk
                self.received[pin] = len(content)
                self.last_heard = time.monotonic()
                if self.stopped or len(content) > pin.size:
                    break
        if pin.matches(bytes(content)):
            return bytes(content)
        if content.lstrip().startswith(b"<"):
            return "a web page came in place of a file"
        return "a file had the wrong checksum"


def download(names: list[str], patience: float) -> str | None:
    """Get as many of the files as can be had. Returns why one could not, or None if all came.

    It gives up when nothing has arrived for ``patience`` seconds.
    """
    try:
        settings.cache_dir().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=settings.cache_dir()).close()
    except OSError as error:
        return _unwritable(error)
    pins = [catalogue.pins()[name] for name in names]
    total = sum(pin.size for pin in pins)
    transfer = _Transfer(pins, patience)
    failure, waiting, shown = None, len(pins), 0
    try:
        while waiting:
            try:
                pin, result = transfer.results.get(timeout=0.1)
            except queue.Empty:
                if time.monotonic() - transfer.last_heard > patience:
                    return failure or f"the server was silent for {patience:g} seconds"
            else:
                waiting -= 1
                problem = result if isinstance(result, str) else _store(pin, result)
                failure = failure or problem
            done = min(_BAR, _BAR * sum(transfer.received.values()) // total)
            if done > shown:
                shown = done
                bar = "#" * done + "." * (_BAR - done)
                print(f"\rDownloading {total / 1e6:.1f} MB of data [{bar}]", end="", flush=True)
    finally:
        transfer.stopped = True
        if shown:
            print(flush=True)
    return failure


def _store(pin: Pin, content: bytes) -> str | None:
    try:
        write_whole(settings.cache_dir() / pin.name, content)
    except OSError as error:
        # Windows will not replace a file that another process has just got and is reading.
        return None if shelves.is_cached(pin.name) else _unwritable(error)
    return None


def _unwritable(error: OSError) -> str:
    return (
        f"the cache {settings.cache_dir()} cannot be written to ({error.strerror}); "
        "set LT_CACHE_DIR to another folder"
    )
