# SPDX-License-Identifier: GPL-2.0
"""Reads text files as people save them."""

import codecs
import re

# UTF-32 first: its little-endian mark starts like UTF-16's.
MARKS = (
    (codecs.BOM_UTF32_LE, 'utf-32'),
    (codecs.BOM_UTF32_BE, 'utf-32'),
    (codecs.BOM_UTF16_LE, 'utf-16'),
    (codecs.BOM_UTF16_BE, 'utf-16'),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: every other byte of ASCII text is zero.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 4:
        return 'utf-16-be' if even > odd else 'utf-16-le'
    return 'utf-8'


def lines(data: bytes) -> list[str]:
    """Splits a file into lines. Only comments can suffer from a code page."""
    text = data.decode(_encoding(data), errors='replace')
    # Joined files have marks in the middle, and DOS ends one with Ctrl-Z.
    text = text.replace('\ufeff', '').rstrip('\x1a')
    return re.split(r'\r*\n|\r', text)
