"""Each chip's file on its model."""

import rigs
from rigs import clock, single_files

NAMES = "NCP5623", "CAT3626", "N64L1603", "NCP5008"


class Side:
    def __init__(self, name, **settings):
        rig = getattr(rigs, name)(start=False)
        self.chip, self.bus, self.light, self.traffic = rig.chip, rig.bus, rig.light, rig.traffic
        wires = (rig.bus,) if rig.on_bus else (rig.cs, rig.clock)
        if getattr(rig, "pin", None):
            settings["enable"] = rig.pin
        self.make = lambda: getattr(single_files, name.split("With")[0])(*wires, **settings)
        self.driver = self.make()

    def calls(self):
        """Every call that sends."""
        d = self.driver
        rows = [lambda: d.fill(255), d.off, d.sleep, lambda: (d.sleep(), d.wake())]
        if hasattr(d, "step"):
            rows += [lambda: d.step(3)]
        if hasattr(d, "ramp"):
            rows += [lambda: d.ramp(4, 400), lambda: (d.ramp(4, 400), d.current(5))]
        if hasattr(d, "outputs"):
            rows += [lambda: d.outputs(0b000110), lambda: d.pair_current(1, 0.5)]
        if hasattr(d, "blink"):
            rows += [lambda: d.blink(2, 500, 10), lambda: d.__setitem__(5, 77)]
            rows += [lambda: d.write(rigs.pattern(16))]
        return rows

    def reset(self):
        clock.sleep_ms(10_000)
        self.driver.wake()
        for name, value in ("step", 29 if self.bus else 1), ("outputs", 63), ("fill", 40):
            getattr(self.driver, name, id)(value)

    def is_right(self, note):
        """It shows what a chip fresh from power-on shows when it is sent everything."""
        clock.sleep_ms(10_000)
        seen = self.light(), list(self.chip.violations)
        self.chip.power_cycle()
        self.driver.invalidate()
        self.driver.show()
        assert seen == (self.light(), []), (note, seen, self.light())
