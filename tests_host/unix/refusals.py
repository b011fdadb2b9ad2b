"""Values that people really pass, and what each kind of argument must say to them."""

from expect import raises

NOT_NUMBERS = ("5", None, [5])
NOT_INTS = (0.5, 5.0) + NOT_NUMBERS
NAN = float("nan")


def refuses(call, values, kind, *words):
    for value in values:
        with raises(kind, *words):
            call(value)


def an_int(call, name, low, high, optional=False):
    span = "%d..%d" % (low, high)
    refuses(call, (low - 1, high + 1, high + 256, -1 << 70, 1 << 70), ValueError, name, span)
    wrong = [value for value in NOT_INTS if not (optional and value is None)]
    refuses(call, wrong, TypeError, name, span)


def a_number(call, name, span, outside, optional=False):
    refuses(call, outside + (-1, NAN, float("inf")), ValueError, name, span)
    wrong = [value for value in NOT_NUMBERS if not (optional and value is None)]
    refuses(call, wrong, TypeError, name, span)


def a_flag(call, name):
    refuses(call, (2, -1), ValueError, name, "True or False")
    refuses(call, (2.8, "no", None), TypeError, name, "True or False")


def a_channel(call, count):
    span = "0..%d" % (count - 1)
    refuses(call, (count, -count - 1, 1 << 70), IndexError, "channel", span)
    refuses(call, NOT_INTS, TypeError, "channel", span)
