"""A track: what one light has been asked to show, and on which channels."""

from micropython import const

from ._effect import Effect
from ._scene import shade

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._effect import Step
    from ._scene import Scene

    Place = tuple[Scene, int, int, int]  # a channel there, its shift in a value, its share of white

_NO_ALERT = Effect()


class Track:
    """Shows an alert, which is a counted blink or pulse, and under that a base: any other effect.

    Nothing here changes when an effect ends, so an update never races a call: the kernel shows the
    first of `layers` that is not over, and a base that is over stands for its last value.
    """

    def __init__(self, places: "list[Place]", gamma: bool, on_chip: bool) -> None:
        self.places = places
        self.scenes: list[Scene] = []
        for place in places:
            if place[0] not in self.scenes:
                self.scenes.append(place[0])
        self.brightness = 255
        self._gamma = gamma
        self._on_chip = on_chip and len(self.scenes) == 1  # two chips would drift apart
        self._alert = _NO_ALERT
        self._base = self._steady = Effect()
        self.layers = [self._alert.numbers, self._base.numbers]

    def effect(self) -> "Effect | None":
        """The effect that shows, if there is one."""
        return self._alert if self._alert.runs() else self._base if self._base.runs() else None

    def alerting(self) -> bool:
        """Whether an alert runs."""
        return self._alert.runs()

    def will_end(self, effect: Effect) -> bool:
        """Whether `effect` shows, or is under an alert and has an end of its own to come."""
        return effect is self.effect() or (
            effect is self._base and bool(effect.times and effect.runs())
        )

    def chip_blink(self) -> "Step | None":
        """The value and times of a blink that a chip may take over."""
        free = self._on_chip and not (self._alert.runs() or self._base.paused())
        return self._base.free_blink if free else None

    def value(self) -> int:
        """What shows. At rest, that is whatever the driver or another light has left there."""
        value, moving, own = 0, self.effect(), self._base.rest()
        for scene, i, shift, share in self.places:
            part = scene.part(i) if moving else own >> shift & 255
            level = -1 if moving else scene.level(i)
            if level >= 0 and level != shade(part, self.brightness, share, self._gamma):
                part = 0
                while part < 255 and shade(part, self.brightness, share, self._gamma) < level:
                    part += 1
            value |= part << shift
        return value

    def adopt(self) -> int:
        """At rest, take for our own what something else has left on the channels, and return it."""
        value = self.value()
        if self.effect() or value == self._base.rest():
            return 0
        self._hold(value)
        return value

    def set(self, value: int) -> None:
        """End any effect, and show `value`."""
        self._show(_NO_ALERT, self._steady, value)

    def start(self, effect: Effect) -> None:
        """Run `effect`. Asking again for the base leaves an alert alone."""
        alert, base = self._alert, self._base
        if effect.times and effect.kind in ("blink", "pulse"):
            alert = effect.follow(alert)
        elif alert.runs() and effect.resembles(base):
            base = effect.follow(base, True)
        else:
            alert, base = _NO_ALERT, effect.follow(base)
        self._show(alert, base, None)

    def pause(self, paused: bool) -> None:
        """Stop the effects' time, or let it go on."""
        if self.effect():
            self._alert.pause(paused)
            self._base.pause(paused)
            self.refresh()

    def end(self) -> None:
        """End any effect where it is. The scenes' next pass takes a blink off its chip."""
        if self.effect():
            self._hold(self.value())
            for scene, i, _, _ in self.places:
                scene.renew(i, self)

    def refresh(self) -> None:
        """Take the channels, and show them. One chip's fault is raised after all are served."""
        for scene, i, shift, share in self.places:
            scene.claim(i, self, shift, self.brightness, share, self._gamma)
        fault = None
        for scene in self.scenes:
            try:
                scene.refresh()
            except OSError as error:
                fault = fault or error
        if fault:
            raise fault

    def _hold(self, value: int) -> None:
        self._steady.rest(value)
        self._lay(_NO_ALERT, self._steady)

    def _show(self, alert: Effect, base: Effect, steady: "int | None") -> None:
        old_alert, old_base, old_steady = self._alert, self._base, self._steady.rest(steady)
        self._lay(alert, base)
        try:
            self.refresh()
        except ValueError:  # the driver refuses: go back to what we showed
            self._steady.rest(old_steady)
            self._lay(old_alert, old_base)
            self.refresh()
            raise

    def _lay(self, alert: Effect, base: Effect) -> None:
        self._alert, self._base = alert, base
        self.layers[0], self.layers[1] = alert.numbers, base.numbers
