"""`autox serve --port`."""

import socket

import pytest

from autox.testing.process import VenueError, VenueProcess, sessions_text

MARKET = """
members: {SPEC: {role: specialist}, BROKER1: {role: broker}}
options: {XYZ: {specialist: SPEC, series: [{expiry: 2035-01-19, type: call, strike: 50}]}}
"""
VERSIONS = {"SPEC": "FIX.4.4", "BROKER1": "FIX.4.2"}


def test_port_takes_the_place_of_the_sessions_own(tmp_path):
    venue = VenueProcess(tmp_path, MARKET, VERSIONS, ["--console", "off", "--port", "0"])
    with socket.create_server(("127.0.0.1", 0)) as taken:
        venue.sessions_file.write_text(sessions_text(VERSIONS, taken.getsockname()[1]))
        with venue:
            assert venue.port != taken.getsockname()[1]
            for member in VERSIONS:
                client = venue.client(member)
                client.logon()
                client.drop()


def test_a_port_out_of_range_is_refused(tmp_path):
    with pytest.raises(VenueError, match="--port takes a number from 0 to 65535, not 65536"):
        VenueProcess(tmp_path, MARKET, VERSIONS, ["--port", "65536"]).start()
