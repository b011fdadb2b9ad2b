"""A track: what one light has been asked for. Each method runs inside the gate."""

from collections import namedtuple

from micropython import const

from .cue import APART, FADING, KEPT
from .effect import Effect, now

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .cue import Cue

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
            if scene.driver.retired:  # ending what can never show again is safe outside the lock
                cue.end()
                cue.hold_brightness(cue.brightness)
        effect = cue.base if value is cue.base else cue.top()
        return effect if effect.runs() and cue.held and (value is None or value is effect) else None

    def value(self, _: None = None) -> int:
        """What shows. At rest, that is whatever the driver or another light has left there."""
        return self.cue.top().value() if self.effect() else self._read(False)

    def state(self, _: None = None) -> "State":
        """Whether it is lit once all has ended that will, what `on` shows, and the brightness."""
        cue = self.cue
        lit, on = self._is_lit(), self._left() or self._on
        return lit, on, cue.glide.steps[0] if cue.glide.runs() else cue.brightness

    def _is_lit(self) -> bool:
        base = self.cue.base
        if not self.effect():
            return self._read(False) != 0
        return (not base.times or base.steps[-3] != 0) if base.runs() else base.value() != 0

    def _left(self, uncovered: bool = False) -> "int | None":
        """At rest, what something else has left on the channels, if that is not what we left."""
        if self.effect():
            return None
        value = self._read(uncovered)
        return None if value == self.cue.base.value() else value

    def _read(self, uncovered: bool) -> int:
        """The value that the channels show. If a group's are unlike, it is the brightest."""
        cue, shown = self.cue, 0
        value = cue.base.value()
        for scene in cue.places:
            for i, shift, share in cue.places[scene]:
                part = value >> shift & 255
                if not scene.shows_base(cue, i):
                    level = scene.level(i, uncovered)
                    if level != cue.level(part, share, cue.brightness):
                        part = cue.part_for(level, share, cue.brightness)
                more = part - (shown >> shift & 255)
                if more > 0:
                    shown += more << shift
        return shown

    # Steady values

    def set(self, value: "int | None") -> None:
        """End any effect, and show `value`, or with None what `on` shows."""
        on = value or self._left() or self._on
        self._settle(0 if value == 0 else on, self.cue.brightness)
        self._on = on
        self._show()

    def restore(self, state: "State") -> None:
        """Go straight to `state`."""
        lit, on, brightness = state
        self._settle(on if lit else 0, brightness)
        self._on = on
        self.cue.hold_brightness(brightness)
        self._show()

    def _settle(self, value: int, brightness: int) -> None:
        cue = self.cue
        self._vet(value, brightness, False)
        for scene in cue.places:
            scene.claim(cue, 0, value, False)
        self._steady.end(value)
        cue.alert = cue.base = self._steady
        cue.has_gaps = False

    def stop(self, _: None) -> None:
        """End any effect and glide, and stay at what shows."""
        cue, value = self.cue, self.value()
        cue.end()
        cue.hold_brightness(cue.brightness)
        for scene in cue.places:
            scene.claim(cue, KEPT, value, False)
        cue.base.end(value)
        self._show()

    # Effects

    def toggle(self, ms: int) -> None:
        """Go dark if lit, and else to what `on` shows, in `ms`."""
        value = 0 if self._is_lit() else None
        self.start(Request(False, "fade", 1, None, (value, ms, 0))) if ms else self.set(value)

    def start(self, request: Request) -> None:
        """Run an effect, unless this is the last call again and its effect has yet to end."""
        cue = self.cue
        effect = cue.alert if request.alert else cue.base
        if request != self._asked or cue.has_gaps or not effect.lasts(now()):
            self._run(request)
            self._show()
            self._asked = request

    def _run(self, request: Request) -> None:
        """Begin an effect, from where the light is now."""
        ms, cue, steps = now(), self.cue, request.steps
        kind, times, phase = request.kind, request.times, request.phase
        for scene in cue.places:
            scene.advance(cue, ms)
        left = self._left(request.alert)
        on, origin = left or self._on, cue.top().value() if left is None else left
        if steps[0] is None:
            steps = (on,) + steps[1:]

        effect, start = Effect(kind, times, phase, steps, origin, ms), None
        if request.alert:
            over, base, notes = effect.follow(cue.alert, ms), cue.base, KEPT
            effect.advance(ms)
            if not base.runs():
                start = base.value() if left is None else left
        else:
            over, notes = self._steady, FADING if times else 0
            if cue.alert.runs() and effect.resembles(cue.base, ms):
                over, origin = cue.alert, cue.base.value()
                effect = Effect(kind, times, phase, steps, origin, ms)
            base = effect if cue.has_gaps else effect.follow(cue.base, ms)
            effect.advance(ms)
            if base is effect and not effect.elapsed(ms):  # or else it goes on from the old one
                start = origin
            for at in range(0, 1 if kind == "pulse" else len(steps), 3):
                on = steps[at] or on  # the last lit value, which a pulse's `low` is not

        self._vet((over if over.runs() else base).value(), cue.brightness, True)
        for scene in cue.places:
            scene.claim(cue, notes, start, over.runs())
        if not request.alert:
            cue.has_gaps = False
        elif start is not None:
            base.end(start)
        cue.alert, cue.base, self._on = over, base, on

    def pause(self, paused: bool) -> None:
        """Stop the time of the effects and the glide, or let it go on."""
        cue, ms = self.cue, now()
        if not (self.effect() or cue.glide.runs()):
            return
        if cue.glide.runs():
            for scene in cue.places:
                scene.ask_for_update()
            cue.glide.pause(paused, ms)
            cue.brightness = cue.glide.value()
        cue.alert.pause(paused, ms)
        cue.base.pause(paused, ms)
        self._show()

    def cancel(self, _: None) -> None:
        """End any alert, and show what was under it."""
        cue = self.cue
        if cue.alert.runs():
            cue.base.advance(now())
            alert, cue.alert = cue.alert, self._steady
            alert.end(alert.value())  # if this call is cut short, an update then shows the base
            self._show()

    # Brightness

    def dim(self, level: int) -> None:
        """Go straight to the brightness `level`."""
        self._take_idle_channels(level)
        self.cue.hold_brightness(level)
        self._show()

    def glide_to(self, steps: "tuple[int, int, int]") -> None:
        """Start a glide. `steps` are those of a fade: the level, the ms and 0."""
        cue, ms, level = self.cue, now(), steps[0]
        old = cue.glide
        is_dark = level < cue.brightness and not self.effect() and not self.value()
        if level == cue.brightness or is_dark:  # if dark, so that the next `on` does not flash
            self.dim(level)
        elif steps != old.steps or not old.lasts(ms):
            old.advance(ms)
            # A light with no glide shares an empty effect, which has no kind and no brightness.
            origin = old.value() if old.kind == "fade" else cue.brightness
            new = Effect("fade", 1, None, steps, origin, ms).follow(old, ms)
            new.advance(ms)
            self._take_idle_channels(cue.brightness)
            for scene in cue.places:
                scene.ask_for_update()
            cue.start_glide(new)
            self._show()

    def _take_idle_channels(self, brightness: int) -> None:
        """Those that no effect has, each at its own level."""
        cue, value, on = self.cue, None, self._on
        if not self.effect():
            value, all_idle = cue.base.value(), True
            for scene in cue.places:
                for i, _, _ in cue.places[scene]:
                    all_idle = all_idle and (scene.shows_base(cue, i) or not scene.busy(i))
            if all_idle:
                left = self._left()
                if left is not None:
                    value, on = left, left or on
                self._vet(value, brightness, False)
        for scene in cue.places:
            scene.claim(cue, APART, value, False)
        if value is not None:
            cue.base.end(value)
        self._on = on

    # The scenes

    def _vet(self, value: int, brightness: int, busy: bool) -> None:
        self._asked = None
        for scene in self.cue.places:
            scene.vet(self.cue, value, brightness, busy)

    def _show(self) -> None:
        """One chip's fault is raised after all are served."""
        cue, fault = self.cue, None
        for scene in cue.places:
            try:
                scene.draw(cue)
                scene.send()
            except OSError as error:
                fault = fault or error
        if fault:
            raise fault
