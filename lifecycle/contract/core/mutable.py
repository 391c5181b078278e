"""The base of whatever in a snapshot changes in place."""

from msgspec import Struct


class Mutable(Struct, omit_defaults=True, gc=False):
    pass
