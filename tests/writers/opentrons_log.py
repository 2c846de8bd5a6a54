"""Run in Opentrons' own environment: simulates a protocol, and prints its log as JSON."""

import json
import sys
from pathlib import Path

from opentrons.simulate import simulate

with Path(sys.argv[1]).open(encoding="ascii") as protocol:
    log, _ = simulate(protocol)
print(json.dumps([entry["payload"]["text"] for entry in log]))
