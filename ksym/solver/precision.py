"""Arb's precision is process-wide, so ksym borrows it under a lock and puts it back."""

from threading import RLock

from flint import ctx

_LOCK = RLock()


class Precision:
    """A block within which `flint.ctx.prec` is ksym's to change."""

    __slots__ = ("_bits", "_saved")

    def __init__(self, bits: int = 64) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _LOCK.acquire()
        self._saved = ctx.prec
        ctx.prec = self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._saved
        _LOCK.release()
