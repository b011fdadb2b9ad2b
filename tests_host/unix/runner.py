"""`runner.py FILE` lists a file's tests, and `runner.py FILE N` runs the nth.

In CPython, `runner.py FILE short` runs the first case of each short test, each in a fork.

With a last argument of `onled_light`, that file stands in for the package's lights.
"""

import sys

import expect

if expect.IN_CPYTHON:  # which has no `micropython` or `sleep_ms` until a board is installed
    import onled_sim

    onled_sim.install()

module = __import__(sys.argv[1])
if expect.ON_ONLED_LIGHT:  # only now, because the test's imports have chosen the board's clock
    import onled
    import onled_light

    for name in ("Light", "animation"):
        package = getattr(onled, name)
        for each in list(sys.modules.values()):
            ours = each is onled or getattr(each, "__name__", "").startswith("test_")
            if ours and getattr(each, name, None) is package:
                setattr(each, name, getattr(onled_light, name))
    onled_light.animation.enter = onled_light.enter  # so it has no lock
    onled_light.animation.holder = onled_light.animation
tests = []
for name, test in sorted(module.__dict__.items(), key=lambda item: item[0]):
    if name.startswith("test_"):
        if isinstance(test, expect.Cases):
            for case in test.cases:
                label = getattr(case, "__name__", None) or str(case)
                tests.append(("%s[%s]" % (name, label), test.function, case))
        else:
            tests.append((name, test))

if len(sys.argv) == 2:
    for test in tests:
        print(
            "sweep " * (test[1] in expect.sweeps) + "both " * (test[1] in expect.for_both) + test[0]
        )
elif sys.argv[2] == "short":
    import os
    import traceback

    firsts = {test[1]: test for test in reversed(tests) if test[1] not in expect.sweeps}
    for name, function, *case in firsts.values():
        if not os.fork():
            try:
                function(*case)
            except expect.Skip:
                pass
            except BaseException:
                print(name, traceback.format_exc(), flush=True)
                os._exit(1)
            os._exit(0)
        if os.wait()[1]:
            sys.exit(1)
    print("passed")
else:
    test = tests[int(sys.argv[2])][1:]
    try:
        test[0](*test[1:])
    except expect.Skip as reason:
        print(reason)
        sys.exit(77)
    print("passed")
