"""The keyword arguments that every solve takes."""

from typing import TypedDict

from . import _native


class Settings(TypedDict, total=False):
    """As the command line's flags of the same names, and with their defaults."""

    tolerance: float
    max_iterations: int
    time_limit: float
    threads: int


def native_settings(settings: Settings) -> _native.Settings:
    native = _native.Settings()
    for name, value in settings.items():
        if name not in Settings.__annotations__:
            known = ", ".join(Settings.__annotations__)
            raise TypeError(f"there is no setting {name!r}; the settings are {known}")
        try:
            setattr(native, name, value)
        except TypeError:
            kind = Settings.__annotations__[name].__name__
            raise TypeError(f"{name} is {value!r}, which does not fit a C {kind}") from None
    return native
