"""A real venue, from this checkout or another, whose date can be changed."""

import struct
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

from autox.testing.process import VenueProcess

ROOT = Path(__file__).resolve().parents[2]
DAY_S = 86_400
SERIES = "XYZ370116C00050000"
_MARKET = """
members:
  HOUSE: {role: broker}
  SPEC: {role: specialist}
  OPS: {role: operator}
  COPY: {role: drop_copy}
options:
  XYZ:
    specialist: SPEC
    series: [{expiry: 2037-01-16, type: call, strike: 50, close: 2.10}]
"""
_PROGRAM = "import runpy, sys; sys.path.insert(0, sys.argv.pop(1)); runpy.run_module('gateway', alter_sys=True, run_name='__main__')"  # noqa: E501


@cache
def _library():
    """Building QuickFIX took a compiler, so there is one."""
    folder = tempfile.TemporaryDirectory()
    path = Path(folder.name, "shift.so")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", path, Path(__file__).with_name("shift.c")], check=True)
    return path, folder


class Site(VenueProcess):
    """`sessions` has each member's version and further keys. The real time starts at 06:00 UTC."""

    def __init__(self, folder, sessions, checkout=ROOT, guard=True):
        arguments = ("--clock", "manual", "--start", "2035-01-02T09:30", "--console", "off")
        super().__init__(folder, _MARKET + ("" if guard else "edge: {guard: off}"), {}, arguments)
        with self.sessions_file.open("a") as file:
            for member, (version, keys) in sessions.items():
                file.write(f"[SESSION]\nTargetCompID={member}\nBeginString={version}\n")
                file.writelines(f"{key}={value}\n" for key, value in keys.items())
        self._shift_file, self._shift_s = folder / "shift", 0
        self._shift_file.touch()
        self.skip(DAY_S // 4 - int(time.time()) % DAY_S)
        shifted = ("env", f"LD_PRELOAD={_library()[0]}", f"AUTOX_TEST_SHIFT={self._shift_file}")
        self.command = (*shifted, sys.executable, "-P", "-c", _PROGRAM, str(checkout))

    def now(self):
        return time.time() + self._shift_s

    def skip(self, seconds):
        self._shift_s += seconds
        with self._shift_file.open("r+b") as file:
            file.write(struct.pack("q", self._shift_s))
