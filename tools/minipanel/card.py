# SPDX-License-Identifier: GPL-2.0
"""`minipanel card`: a test card that tells which parameters a glass needs."""

from pathlib import Path

from . import Mistake

Color = tuple[int, int, int]

BLACK, WHITE, YELLOW = (0, 0, 0), (255, 255, 255), (255, 255, 0)
BARS = ('R', (255, 0, 0)), ('G', (0, 160, 0)), ('B', (0, 0, 255))
TICK = 10

# Five rows of three pixels, a digit for each row
GLYPHS = dict(zip('0123456789BGPRU', (
    '75557', '26227', '71747', '71717', '55711', '74717', '74757', '71111',
    '75757', '75717', '65656', '74557', '75744', '65655', '55557')))

LEGEND = '''\
The card is on {device}. It should have a black ground, an arrow that points
up, and bars of red, green and blue from left to right.

  The arrow points left, down or right   add 90, 180 or 270 to rotate=
  The ground is white                    add invert, or take it away
  The bar marked R is blue               add bgr, or take it away
  A side of the white border is missing  change x-offset= or y-offset=

Judge the offsets at rotate=0. The yellow rulers have a tick every 10 pixels.
If the left or top is cut off, raise the offset by the pixels that are missing;
if the right or bottom is, lower it. Round glass shows the border only in the
middle of each side.'''


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.rows = [[BLACK] * width for _ in range(height)]

    def box(self, x: int, y: int, width: int, height: int,
            color: Color) -> None:
        left, right = max(x, 0), min(x + width, self.width)
        for row in self.rows[max(y, 0):max(y + height, 0)]:
            row[left:max(left, right)] = [color] * (right - left)

    def text(self, middle: int, top: int, scale: int, text: str,
             color: Color) -> None:
        left = middle - (4 * len(text) - 1) * scale // 2
        for index, character in enumerate(text):
            for row, bits in enumerate(GLYPHS[character]):
                for column in (c for c in range(3) if int(bits) & 4 >> c):
                    self.box(left + (4 * index + column) * scale,
                             top + row * scale, scale, scale, color)


def _draw_rulers(canvas: Canvas) -> None:
    """Both count inwards from each end, through the middle of the glass."""
    x, y = canvas.width // 2, canvas.height // 2
    for distance in range(TICK, min(x, y) * 3 // 8, TICK):
        for column in distance, canvas.width - 1 - distance:
            canvas.box(column, y - 4, 1, 9, YELLOW)
            canvas.text(column, y + 7, 1, str(distance), YELLOW)
        for row in distance, canvas.height - 1 - distance:
            canvas.box(x - 4, row, 9, 1, YELLOW)
            canvas.text(x + 12, row - 2, 1, str(distance), YELLOW)


def draw(width: int, height: int) -> Canvas:
    canvas = Canvas(width, height)
    canvas.box(0, 0, width, height, WHITE)
    canvas.box(1, 1, width - 2, height - 2, BLACK)
    _draw_rulers(canvas)

    x, y, unit = width // 2, height // 2, max(min(width, height) // 60, 1)
    for row in range(7 * unit):
        canvas.box(x - row, y - 18 * unit + row, 2 * row + 1, 1, WHITE)
    canvas.text(x, y - 9 * unit, unit, 'UP', WHITE)

    for index, (name, color) in enumerate(BARS):
        middle = x + (index - 1) * 11 * unit
        canvas.box(middle - 5 * unit, y - 2 * unit, 10 * unit, 15 * unit,
                   color)
        canvas.text(middle, y + 3 * unit, unit, name, WHITE)
    return canvas


def _pixel(color: Color, bits: int) -> bytes:
    red, green, blue = color
    if bits == 16:
        return (red >> 3 << 11 | green >> 2 << 5 | blue >> 3).to_bytes(
            2, 'little')
    return bytes((blue, green, red, 0))


def _choose(device: Path | None) -> Path:
    """Returns the framebuffer's directory in sysfs."""
    ours = [path.parent
            for path in sorted(Path('/sys/class/graphics').glob('fb*/name'))
            if path.read_text().startswith('minipanel')]
    names = ', '.join(f'/dev/{path.name}' for path in ours)
    if not ours:
        raise Mistake('no display has a framebuffer; run "minipanel doctor"')
    if device:
        ours = [path for path in ours if path.name == device.resolve().name]
    if len(ours) != 1:
        raise Mistake(f'name one of our framebuffers: {names}')
    return ours[0]


def show(device: Path | None) -> None:
    sysfs = _choose(device)
    connector = next(sysfs.glob('device/drm/card*/card*'))
    width, height = map(int, (connector / 'modes').read_text().split('x'))
    stride, bits = (int((sysfs / name).read_text())
                    for name in ('stride', 'bits_per_pixel'))
    device = Path('/dev', sysfs.name)
    with open(device, 'r+b') as framebuffer:
        framebuffer.write(b''.join(
            b''.join(_pixel(color, bits) for color in row).ljust(stride, b'\0')
            for row in draw(width, height).rows))
    print(LEGEND.format(device=device))
    print('\nA desktop or another KMS program on this display hides the card.')
