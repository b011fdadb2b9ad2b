"""`runner.py FILE` lists a file's tests, and `runner.py FILE TEST` runs one."""

import sys

import expect

module = __import__(sys.argv[1])
tests = {}
for name, test in module.__dict__.items():
    if name.startswith("test_"):
        if isinstance(test, expect.Cases):
            for case in test.cases:
                label = getattr(case, "__name__", None) or str(case)
                tests["%s[%s]" % (name, label)] = (test.function, case)
        else:
            tests[name] = (test,)

if len(sys.argv) == 2:
    for name in sorted(tests):
        print("sweep " * (tests[name][0] in expect.sweeps) + name)
else:
    test = tests[sys.argv[2]]
    try:
        test[0](*test[1:])
    except expect.Skip as reason:
        print(reason)
        sys.exit(77)
    print("passed")
