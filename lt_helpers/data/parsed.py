"""Keep a Parquet copy of each parsed file. One that cannot be read or written costs only time."""

import contextlib
import hashlib
import io
import json
from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from lt_helpers.data import settings
from lt_helpers.files import write_whole

FOLDER = "parsed-v1"


def read(path: Path, parse: Callable[[bytes], pd.DataFrame]) -> pd.DataFrame:
    """``parse`` of the file's bytes, from the copy if the file has not changed since."""
    status = path.stat()
    stamp = f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"
    place = hashlib.sha256(bytes(path)).hexdigest()[:16]
    copy = settings.cache_dir() / FOLDER / f"{path.stem}-{place}.parquet"
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, pa.ArrowException):
        frame = _read_parquet(copy)
        if frame.attrs["stamp"] == stamp:
            return frame
    frame = parse(path.read_bytes())
    frame.attrs["stamp"] = stamp
    with contextlib.suppress(OSError):
        buffer = io.BytesIO()
        frame.to_parquet(buffer, index=False, write_page_checksum=True)
        write_whole(copy, buffer.getvalue())
    return frame


def _read_parquet(path: Path) -> pd.DataFrame:
    """A Parquet file, checked against its own checksums. It starts no thread, so a fork is safe."""
    file = pq.ParquetFile(pa.BufferReader(path.read_bytes()), page_checksum_verification=True)
    frame = file.read(use_threads=False).to_pandas(use_threads=False)
    frame.attrs = json.loads((file.schema_arrow.metadata or {}).get(b"PANDAS_ATTRS", b"{}"))
    return frame
