"""A worker renders for months, so what Pango allocates for a document must be given back."""

import ctypes
import gc
import multiprocessing
import platform
from concurrent.futures import ProcessPoolExecutor

import pytest

from gaugebook.formats import documents, pdf


def stylesheet():
    return documents._built_in().get_template("print.css").render(paper="A4", colour="#000000")


def allocated_bytes():
    class MallocInfo(ctypes.Structure):
        _fields_ = (
            ("before", ctypes.c_size_t * 7),
            ("in_use", ctypes.c_size_t),
            ("after", ctypes.c_size_t * 2),
        )

    gc.collect()
    read = ctypes.CDLL(None).mallinfo2
    read.restype = MallocInfo
    return read().in_use


def growth_per_document():
    sizes = []
    for _ in range(8):
        pdf.render("<p>A sign from a second font: ∎</p>" + "<p>1.234</p>" * 200, stylesheet())
        sizes.append(allocated_bytes())
    return (sizes[-1] - sizes[2]) / 5


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Only glibc has mallinfo2")
def test_rendering_keeps_no_memory():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as alone:
        assert alone.submit(growth_per_document).result() < 20_000
