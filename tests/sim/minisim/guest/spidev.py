# SPDX-License-Identifier: GPL-2.0
"""Another user of an SPI bus."""

import time


def longest_wait(path: str, polls: int, interval: float) -> float:
    """Sends a byte again and again; returns the slowest one's seconds."""
    longest = 0.0
    with open(path, 'wb', buffering=0) as device:
        for _ in range(polls):
            time.sleep(interval)
            start = time.monotonic()
            device.write(b'\0')
            longest = max(longest, time.monotonic() - start)
    return longest
