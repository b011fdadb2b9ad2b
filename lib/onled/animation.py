"""Moves the lights, in whichever way the program runs.

sleep_ms(animation.update())  # in your own loop
asyncio.create_task(animation.run())  # or with asyncio
animation.attach()  # or from a timer

These are the calls of onled_light's `animation`, which are now safe for threads, and `stop`.
"""

from ._lock import door  # which also checks the file

# isort: split
from onled_light import Track, animation, movers

from ._effect import restart_clock

update, run, hold, error = animation.update, animation.run, animation.hold, animation.error
attach, detach = animation.attach, animation.detach


def stop() -> None:
    """End every effect and glide, each where it is. A fault is raised after all are served."""
    door(_stop, None)


def reset() -> None:
    """For a simulator: as onled_light's, and the clock of the phases starts anew."""
    animation.reset()
    restart_clock()


def _stop(target: None, value: None) -> None:
    fault = None
    for track in [each for group in movers for each in group]:
        try:
            if isinstance(track, Track) and track.busy():
                track.stop(True)
        except OSError as error:
            fault = fault or error
    if fault:
        raise fault
