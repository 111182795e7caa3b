# SPDX-License-Identifier: GPL-2.0
"""Pictures as arrays of rows of red, green and blue bytes."""

from pathlib import Path

import numpy
import numpy.typing
from PIL import Image

Picture = numpy.typing.NDArray[numpy.uint8]

# GIF counts in hundredths, and viewers slow down anything under two.
GIF_STEP = 0.02
SURROUND = (40, 44, 52)


def noise(width: int, height: int, seed: int = 0) -> Picture:
    return numpy.random.default_rng(seed).integers(
        0, 256, (height, width, 3), numpy.uint8)


def encode(picture: Picture, fourcc: str = 'XR24', pitch: int = 0) -> bytes:
    """Returns a client's buffer. Unused bytes hold junk."""
    red, green, blue = numpy.moveaxis(picture.astype('<u4'), 2, 0)
    if fourcc == 'RG16':
        pixels = (red >> 3 << 11 | green >> 2 << 5 | blue >> 3).astype('<u2')
    else:
        high, low = (blue, red) if fourcc[1] == 'B' else (red, blue)
        pixels = (0x5a << 24 | high << 16 | green << 8 | low).astype('<u4')
    return b''.join(row.tobytes().ljust(pitch, b'\xa5') for row in pixels)


def decode(width: int, height: int, fourcc: str, data: bytes) -> Picture:
    """The reverse of encode(), for the 32-bit formats."""
    pixels = numpy.frombuffer(data, numpy.uint8).reshape(height, -1, 4)
    return pixels[:, :width, [0, 1, 2] if fourcc[1] == 'B' else [2, 1, 0]]


def differing(first: Picture, second: Picture,
              bits: tuple[int, int, int] = (5, 6, 5)
              ) -> numpy.typing.NDArray[numpy.bool_]:
    """Marks the pixels that differ in the top `bits` of a colour."""
    masks = numpy.array([0xff << 8 - n & 0xff for n in bits], numpy.uint8)
    return numpy.asarray(((first ^ second) & masks).any(axis=2))


def circle(width: int, height: int) -> numpy.typing.NDArray[numpy.bool_]:
    """Marks the pixels that have some area inside the inscribed circle."""
    y, x = numpy.ogrid[:height, :width]
    across = numpy.maximum(abs(x + 0.5 - width / 2) - 0.5, 0)
    down = numpy.maximum(abs(y + 0.5 - height / 2) - 0.5, 0)
    return numpy.asarray(across**2 + down**2 < (min(width, height) / 2)**2)


def as_mounted(view: Picture, rotation: int, is_round: bool) -> Image.Image:
    """Turns the glass's view the way the glass is, and cuts a round one."""
    view = numpy.rot90(view, rotation // 90).copy()
    if is_round:
        view[~circle(view.shape[1], view.shape[0])] = SURROUND
    return Image.fromarray(view)


def before_clearing(frames: list[tuple[float, Picture]]
                    ) -> list[tuple[float, Picture]]:
    """Drops the last frames, if all that they do is turn the glass black.

    That is what happens when a KMS program ends.
    """
    end = len(frames)
    if frames and not frames[-1][1].any():
        while end > 1:
            before, after = frames[end - 2][1], frames[end - 1][1]
            if after[(after != before).any(axis=2)].any():
                break
            end -= 1
    return frames[:end]


def save_gif(path: Path, frames: list[tuple[float, Image.Image]]) -> None:
    """Plays the frames at their own times, sampled as finely as GIF allows."""
    times = [time for time, _ in frames]
    samples = numpy.arange(times[0], times[-1] + GIF_STEP, GIF_STEP)
    first, *rest = (
        frames[index - 1][1].quantize(method=Image.Quantize.FASTOCTREE)
        for index in numpy.searchsorted(times, samples, 'right'))
    first.save(path, save_all=True, append_images=rest, loop=0,
               duration=int(GIF_STEP * 1000))
