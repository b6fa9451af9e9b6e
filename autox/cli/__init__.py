"""The `autox` command. Importing it puts our packages first on the path, and PYTHONPATH last.

A user's project may well have a `gateway` or an `engine` of its own.
"""

import os
import sys

_THEIRS = {os.path.abspath(entry) for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep) if entry}
sys.path.sort(key=_THEIRS.__contains__)
sys.path.insert(0, os.path.dirname(os.path.dirname(os.path.dirname(os.path.realpath(__file__)))))
