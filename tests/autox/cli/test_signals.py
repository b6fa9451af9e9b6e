"""A command that is told to end leaves no temporary folder."""

import os
import signal
import subprocess

import pytest

from autox.testing.process import AUTOX


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("command", ["demo", "scenario --builtin", "certify broker --port 0"])
def test_nothing_is_left(tmp_path_factory, command, number):
    if signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("the signal is ignored here, as under nohup")
    folder = tmp_path_factory.mktemp("t")  # short, since it is to hold a socket
    environment = os.environ | {"TMPDIR": str(folder), "PYTHONUNBUFFERED": "1"}
    pipe = subprocess.PIPE
    with subprocess.Popen([*AUTOX, *command.split()], env=environment, stdout=pipe, stderr=pipe) as process:
        process.stdout.readline()
        assert list(folder.iterdir())
        process.send_signal(number)
        _, errors = process.communicate(timeout=60)
    assert process.returncode > 0
    assert b"Traceback" not in errors
    assert list(folder.iterdir()) == []
