"""Keeps a server from holding on to the memory of arrays that it has freed."""

import ctypes
import platform

import pyarrow as pa

_GLIBC_SETTINGS = {
    "trim threshold": (-1, 64 << 20),
    "mmap threshold": (-3, 9 << 20),
    "arenas": (-8, 2),
}


def return_freed_memory() -> None:
    """Else each thread keeps a heap as large as its largest sort: 0.5 GB more at 10M rows."""
    if platform.libc_ver()[0] == "glibc":
        pa.set_memory_pool(pa.system_memory_pool())
        for setting in _GLIBC_SETTINGS.values():
            ctypes.CDLL(None).mallopt(*setting)
