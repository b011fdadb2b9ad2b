"""What a simulated chip shows, as one row of text."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from onled_sim import CAT3626, N64L1603, NCP5008, NCP5623

_NAME, _FIGURES = 9, 17  # the columns on each side of the lamps
_CURRENTS = "%4.1f %4.1f %4.1f mA"


class Rows:
    """In colour, for a terminal that is `columns` wide. With 0, figures alone."""

    def __init__(self, columns: int) -> None:
        self._columns = columns
        self._cell = 3 if columns > _NAME + 48 + _FIGURES else 2 if columns > _NAME + 32 else 1
        self._has_figures = not columns or columns > _NAME + 16 * self._cell + _FIGURES

    def ncp5623(self, chip: "NCP5623", order: str = "RGB") -> str:
        """Red, green and blue, where `order` names the colours on outputs 1, 2 and 3."""
        three = tuple([chip.milliamps()[order.index(colour)] for colour in "RGB"])
        lamp = self._lamp(16, *[ma / max(15, *three) for ma in three])
        return self._row("NCP5623", [lamp], _CURRENTS % three)

    def cat3626(self, chip: "CAT3626") -> str:
        six = chip.milliamps()
        lamps = [self._lamp(8, *[ma / 20 for ma in six[n::2]]) for n in (0, 1)]
        pairs = tuple([max(six[n : n + 2]) for n in (0, 2, 4)])
        return self._row("CAT3626", lamps, _CURRENTS % pairs)

    def n64l1603(self, chip: "N64L1603") -> str:
        seen = [  # the eye follows a blink, and averages anything faster
            float(lit) if period and period > 20 else duty
            for duty, period, lit in zip(chip.duty(), chip.periods_ms(), chip.lit())
        ]
        shares = " ".join(["%3d" % (part * 100) for part in seen]) + " %"
        lamps = [self._lamp(1, part, part * 0.45, 0) for part in seen]
        return self._row("N64L1603", lamps, "16 channels" if self._columns else shares)

    def ncp5008(self, chip: "NCP5008", name: str = "NCP5008") -> str:
        white = chip.step and (chip.step + 0.5) / 7.5
        return self._row(name, [self._lamp(16, white, white, white)], "step %d" % chip.step)

    def share(self, name: str, part: float) -> str:
        """Anything that is on for `part` of the time."""
        return self._row(name, [self._lamp(16, part, part, part)], "%3d %%" % round(part * 100))

    def _lamp(self, cells: int, *light: float) -> str:
        """A block of colour, from red, green and blue in linear light, 0 to 1."""
        if not self._columns:
            return ""
        red, green, blue = [24 + round(231 * min(part, 1) ** (1 / 2.2)) for part in light]
        gap = " " * (self._cell > 1)
        block = " " * (cells * self._cell - len(gap))
        return "\x1b[48;2;%d;%d;%dm%s\x1b[0m%s" % (red, green, blue, block, gap)

    def _row(self, name: str, lamps: "list[str]", figures: str) -> str:
        return "%-9s%s%s" % (name, "".join(lamps), figures * self._has_figures)
