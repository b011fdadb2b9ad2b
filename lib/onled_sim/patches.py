"""What the simulator has replaced outside itself, so that it can be put back."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ABSENT = object()
_replaced: "list[tuple[Any, str, object]]" = []


def replace(space: "Any", **names: object) -> None:
    """As `space.update(names)`, for `sys.modules` or the `vars` of a module."""
    for name, value in names.items():
        if space.get(name, _ABSENT) is not value:
            _replaced.append((space, name, space.get(name, _ABSENT)))
            space[name] = value


def put_back() -> None:
    while _replaced:
        space, name, value = _replaced.pop()
        space[name] = value
        if value is _ABSENT:
            del space[name]
