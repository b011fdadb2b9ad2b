"""A track: what one light has been asked for. Each method runs inside the gate."""

from collections import namedtuple

from micropython import const

from .effect import Effect, now

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .scene import Cue

    State = tuple[bool, int, int]

# A call for an effect: whether it is an alert, and what Effect takes. The first step's value may be
# None, for what `on` shows.
Request = namedtuple("Request", ("alert", "kind", "times", "phase", "steps"))


class Track:
    """Changes a light's `cue` as its calls ask. `on` is what `on` shows at first."""

    def __init__(self, cue: "Cue", on: int) -> None:
        self.cue = cue
        self._on = on
        self._steady = cue.base  # which is also the alert, when there is none
        self._asked: Request | None = None  # the last call, if that was for an effect

    # Reading

    def effect(self, value: "Effect | None" = None) -> "Effect | None":
        """The effect that shows, if one runs. Given an effect: that, if it still runs here."""
        cue = self.cue
        for scene in cue.places:
            if scene.driver.retired:
                cue.end()
        effect = cue.base if value is cue.base else cue.top()
        return effect if effect.runs() and (value is None or value is effect) else None

    def value(self, _: None = None) -> int:
        """What shows. At rest, that is whatever the driver or another light has left there.

        If they have left a group's channels unlike, it is the brightest.
        """
        cue, shown = self.cue, 0
        value = cue.top().value()
        if self.effect():
            return value
        for scene in cue.places:
            for i, shift, share in cue.places[scene]:
                level, part = scene.level(i), value >> shift & 255
                if level != cue.level(part, share, cue.brightness):
                    part = cue.part_for(level, share)
                more = part - (shown >> shift & 255)
                if more > 0:
                    shown += more << shift
        return shown

    def state(self, _: None = None) -> "State":
        """Whether it is lit once all has ended that will, what `on` shows, and the brightness."""
        return self._is_lit(), self._left() or self._on, self.cue.brightness

    def _is_lit(self) -> bool:
        base = self.cue.base
        if not self.effect():
            return self.value() != 0
        return (not base.times or base.steps[-3] != 0) if base.runs() else base.value() != 0

    def _left(self) -> "int | None":
        """At rest, what something else has left on the channels, if that is not what we left."""
        if self.effect() is not None:
            return None
        value = self.value()
        return None if value == self.cue.base.value() else value

    # Changing

    def set(self, value: "int | None") -> None:
        """End any effect, and show `value`, or with None what `on` shows."""
        self._settle(value != 0, value or self._left() or self._on, self.cue.brightness)

    def restore(self, state: "State") -> None:
        """Go straight to `state`."""
        self._settle(*state)

    def _settle(self, lit: bool, on: int, brightness: int) -> None:
        """End any effect, and be steadily at `on`, or dark."""
        cue = self.cue
        self._vet(on * lit, brightness, False)
        self._steady.end(on * lit)
        cue.alert = cue.base = self._steady
        self._on, cue.brightness = on, brightness
        self._show(True)

    def stop(self, _: None) -> None:
        """End any effect, and stay at what shows."""
        value = self.value()
        self.cue.end()
        self.cue.base.end(value)
        self._show(True)

    def toggle(self, ms: int) -> None:
        """Go dark if lit, and else to what `on` shows, in `ms`."""
        value = 0 if self._is_lit() else None
        self.start(Request(False, "fade", 1, None, (value, ms, 0))) if ms else self.set(value)

    def start(self, request: Request) -> None:
        """Run an effect, unless this is the last call again and its effect has yet to end."""
        cue = self.cue
        if request != self._asked or not (cue.alert if request.alert else cue.base).lasts(now()):
            self.run(request)
            self._asked = request

    def run(self, request: Request) -> None:
        """Run an effect, from where the light is now."""
        ms, cue, steps = now(), self.cue, request.steps
        kind, times, phase = request.kind, request.times, request.phase
        for scene in cue.places:
            scene.advance(cue, ms)
        self._adopt()
        if steps[0] is None:
            steps = (self._on,) + steps[1:]

        effect, on = Effect(kind, times, phase, steps, cue.top().value(), ms), self._on
        if request.alert:
            over, base = effect.follow(cue.alert, ms), cue.base
        elif cue.alert.runs() and effect.resembles(cue.base, ms):
            effect = Effect(kind, times, phase, steps, cue.base.value(), ms)  # not from the alert
            over, base = cue.alert, effect.follow(cue.base, ms)
        else:
            over, base = self._steady, effect.follow(cue.base, ms)
        if not request.alert:  # `on` will show the last lit value, which a pulse's `low` is not
            for at in range(0, 1 if kind == "pulse" else len(steps), 3):
                on = steps[at] or on

        effect.advance(ms)
        self._vet((over if over.runs() else base).value(), cue.brightness, True)
        cue.alert, cue.base, self._on = over, base, on
        self._show(True)

    def brightness(self, level: int) -> None:
        """A light at rest leaves its channels to any other effect that runs on them."""
        cue, free = self.cue, True
        for scene in cue.places:
            for i, _, _ in cue.places[scene]:
                free = free and not scene.busy(i)
        if free:
            self._adopt()
            self._vet(cue.base.value(), level, False)
        cue.brightness = level
        self._show(free)

    def pause(self, paused: bool) -> None:
        """Stop the effects' time, or let it go on."""
        if self.effect():
            ms = now()
            self.cue.alert.pause(paused, ms)
            self.cue.base.pause(paused, ms)
            self._show(False)

    def cancel(self, _: None) -> None:
        """End any alert, and show what was under it."""
        cue = self.cue
        if cue.alert.runs():
            cue.alert = self._steady
            cue.base.advance(now())
            self._show(False)

    def _adopt(self) -> None:
        """Take for our own what something else has left on the channels."""
        left = self._left()
        if left is not None:
            self.cue.base.end(left)
            self._on = left or self._on

    def _vet(self, value: int, brightness: int, busy: bool) -> None:
        self._asked = None
        for scene in self.cue.places:
            scene.vet(self.cue, value, brightness, busy)

    def _show(self, claim: bool) -> None:
        """One chip's fault is raised after all are served."""
        cue, fault = self.cue, None
        for scene in cue.places:
            try:
                scene.claim(cue) if claim else scene.draw(cue)
                scene.send()
            except OSError as error:
                fault = fault or error
        if fault:
            raise fault
