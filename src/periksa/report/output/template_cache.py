"""Keeps compiled templates in the user's cache folder, since compiling them takes longer than a small audit."""

import contextlib
import hashlib
from pathlib import Path

from jinja2.bccache import Bucket, BytecodeCache

from periksa.common.cache_files import cache_folder

_DIGEST_BYTES = hashlib.sha256().digest_size


class TemplateCache(BytecodeCache):
    """Each file starts with a digest of the rest. One that is cut short, damaged or half written is never run.

    No failure here is reported: the template is then compiled anew, and the report is the same.
    """

    def load_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError):
            stored = _path(bucket).read_bytes()
            digest, code = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
            if digest == hashlib.sha256(code).digest():
                bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        code = bucket.bytecode_to_string()
        with contextlib.suppress(OSError):
            cache_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            _path(bucket).write_bytes(hashlib.sha256(code).digest() + code)


def _path(bucket: Bucket) -> Path:
    return cache_folder() / f"{bucket.key}.template"
