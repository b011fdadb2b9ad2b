"""A track: what one light has been asked for. Each method runs inside the gate."""

from collections import namedtuple

from micropython import const

from .cue import FADING, KEPT
from .effect import Effect, now
from .scene import ALL, IDLE, OWN, UNDER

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
        self._asked: Request | None = None  # the last call, if that was for an effect

    # Reading

    def running(self, _: None = None) -> "Effect | None":
        """The light's alert if that runs, and else its base if that does."""
        cue = self.cue
        for scene in cue.places:
            if scene.driver.retired:  # ending what can never show again is safe outside the lock
                cue.abort_alert()
                cue.end_base()
                cue.set_brightness(cue.brightness)
        return cue.alert if cue.alerting() else cue.base if cue.base_runs() else None

    def still_runs(self, effect: "Effect") -> bool:
        """Whether `effect` is neither over nor replaced. It may be under an alert."""
        return effect is self.running() or (effect is self.cue.base and self.cue.base_is_awaited())

    def alerting(self, _: None) -> bool:
        """Whether the light's alert runs."""
        return self.running() is self.cue.alert

    def value(self, _: None = None) -> int:
        """What shows. That may be another light's alert, or at rest whatever was left there."""
        effect = self.running()
        if effect and (effect is self.cue.alert or not self._is_covered()):
            return effect.value()
        return self._read(False)

    def state(self, _: None = None) -> "State":
        """Whether it is lit once all has ended that will, what `on` shows, and the brightness."""
        cue = self.cue
        lit, on = self._is_lit(), self._left() or self._on
        return lit, on, cue.glide.last_value() if cue.glide.runs() else cue.brightness

    def _is_lit(self) -> bool:
        base, left = self.cue.base, self._left()
        if left is not None:
            return left != 0
        return (not base.times or base.last_value() != 0) if base.runs() else base.value() != 0

    def _is_covered(self) -> bool:
        """Whether any light's alert is over any of our channels."""
        for scene in self.cue.places:
            if scene.alerts.covers_any(self.cue.places[scene]):
                return True
        return False

    def _left(self) -> "int | None":
        """With no effect, what something else has left under any alert, unless we left that."""
        cue = self.cue
        if self.running() and (cue.base_runs() or cue.is_alone()):  # that was read as it began
            return None
        value = self._read(True)
        return None if value == cue.base.value() else value

    def _read(self, under: bool) -> int:
        """What the channels show, or have `under` any alert. A group's value is the brightest."""
        cue, shown = self.cue, 0
        value = cue.base.value()
        for scene in cue.places:
            for i, shift, share in cue.places[scene]:
                part, most = value >> shift & 255, shown >> shift & 255
                if not scene.has_base_value(cue, i, under):
                    level = scene.level(i, under)
                    if most >= part and level <= cue.level(most, share, cue.brightness):
                        continue  # which spares a search
                    if level != cue.level(part, share, cue.brightness):
                        part = cue.part_for(level, share, cue.brightness)
                if part > most:
                    shown += part - most << shift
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
        self.cue.set_brightness(brightness)
        self._show()

    def _settle(self, value: int, brightness: int) -> None:
        self._vet(value, brightness, False)
        self._claim(ALL, 0, value)
        self.cue.settle(value)

    def stop(self, _: None) -> None:
        """End any effect and glide, and stay at what shows."""
        cue, value = self.cue, self.value()
        cue.freeze_alert()
        cue.end_base()
        cue.set_brightness(cue.brightness)
        self._claim(ALL, KEPT, value)
        cue.rest_at(value)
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
        has_gaps = cue.covers < cue.size if request.alert else cue.has_gaps
        if request != self._asked or has_gaps or not effect.lasts(now()):
            self._run(request)
            self._show()
            self._asked = request

    def _run(self, request: Request) -> None:
        """Begin an effect, from what the light shows now."""
        ms, cue, steps = now(), self.cue, request.steps
        for scene in cue.places:
            scene.advance(cue, ms)
        left = self._left()
        on, under = left or self._on, cue.base.value() if left is None else left
        if steps[0] is None:
            steps = (on,) + steps[1:]
        origin = self.value() if self._is_covered() else under
        effect = Effect(request.kind, request.times, request.phase, steps, origin, ms)
        if request.alert:
            self._cover(effect, under, ms)
        elif self._is_covered() and self._asks_again(effect, ms):
            effect = Effect(request.kind, request.times, request.phase, steps, under, ms)
            self._replace_base(effect, under, UNDER, ms)
        else:
            self._replace_base(effect, origin, ALL, ms)
        self._on = on if request.alert else effect.last_lit_value() or on

    def _cover(self, effect: Effect, under: int, ms: int) -> None:
        """Begin an alert, over channels whose value is `under`."""
        cue = self.cue
        alert = effect.follow(cue.alert, ms)
        effect.advance(ms)
        self._vet(alert.value(), cue.brightness, True)
        if not cue.base.runs():  # at rest, the light takes what was left for its own value
            if cue.owns:
                self._claim(OWN, KEPT, under)
            cue.rest_at(under)
        for scene in cue.places:
            scene.cover(cue)
        cue.begin_alert(alert)

    def _asks_again(self, effect: Effect, ms: int) -> bool:
        """Whether `effect` is nearly the base, and no other light has ended that."""
        cue = self.cue
        was_ended = cue.has_gaps and not (cue.base.runs() or cue.alert.runs())
        return effect.resembles(cue.base, ms) and not was_ended

    def _replace_base(self, effect: Effect, origin: int, reach: int, ms: int) -> None:
        cue = self.cue
        base = effect if cue.has_gaps else effect.follow(cue.base, ms)
        effect.advance(ms)
        goes_on = base is not effect or effect.elapsed(ms) != 0  # from where the old one is
        shows = cue.alert if reach == UNDER and cue.alert.runs() else base
        self._vet(shows.value(), cue.brightness, True)
        self._claim(reach, FADING if effect.times else 0, None if goes_on else origin)
        cue.begin_base(base)

    def pause(self, paused: bool) -> None:
        """Stop the time of the effects and the glide, or let it go on."""
        cue = self.cue
        if not (self.running() or cue.glide.runs()):
            return
        if cue.glide.runs():
            for scene in cue.places:
                scene.ask_for_update()
        cue.pause(paused, now())
        self._show()

    def cancel(self, _: None) -> None:
        """End any alert, and show what was under it."""
        cue = self.cue
        if cue.alert.runs():
            cue.advance_base(now(), False)
            cue.end_alert()
            self._show()

    # Brightness

    def dim(self, level: int) -> None:
        """Go straight to the brightness `level`."""
        self._take_idle_channels(level)
        self.cue.set_brightness(level)
        self._show()

    def glide_to(self, steps: "tuple[int, int, int]") -> None:
        """Start a glide. `steps` are those of a fade: the level, the ms and 0."""
        cue, ms, level = self.cue, now(), steps[0]
        old = cue.glide
        is_dark = level < cue.brightness and not self.running() and not self._read(True)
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
        cue, on = self.cue, self._on
        is_idle = not self.running()
        value = None if cue.base.runs() else cue.base.value()
        if is_idle and not self._has_busy_channels():
            left = self._left()
            if left is not None:
                value, on = left, left or on
            self._vet(value or 0, brightness, False)
        self._claim(IDLE, KEPT, value)
        if value is not None:
            cue.rest_at(value)
        self._on = on

    def _has_busy_channels(self) -> bool:
        for scene in self.cue.places:
            for i, _, _ in self.cue.places[scene]:
                if not scene.owns(self.cue, i) and scene.busy(i):
                    return True
        return False

    # The scenes

    def _vet(self, value: int, brightness: int, busy: bool) -> None:
        self._asked = None
        for scene in self.cue.places:
            scene.vet(self.cue, value, brightness, busy)

    def _claim(self, reach: int, kind: int, value: "int | None") -> None:
        for scene in self.cue.places:
            scene.claim(self.cue, reach, kind, value)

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
