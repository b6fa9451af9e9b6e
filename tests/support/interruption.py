"""Runs a program that gets a signal at the worst moment: while its main thread is in a QuickFIX callback."""

import sys

_PRELUDE = """
import itertools, runpy, signal, sys

calls = itertools.count(1)

def watch(frame, event, _):
    if event == "call" and frame.f_code.co_name == {callback!r} and next(calls) == {nth}:
        sys.setprofile(None)
        signal.raise_signal({number})

sys.setprofile(watch)
del sys.argv[0]
runpy.run_path(sys.argv[0], run_name="__main__")
"""


def python_interrupted_in(callback, number, nth=1):
    """Stands in for `python` before the path of a script."""
    return [sys.executable, "-u", "-c", _PRELUDE.format(callback=callback, number=int(number), nth=nth)]
