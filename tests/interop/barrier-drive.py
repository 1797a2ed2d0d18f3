"""The guide's barrier drive, on python-can over slcan: `barrier-drive.py PATH`. It prints each new command."""
import struct
import sys
import time

import can

bus = can.Bus(interface="slcan", channel=sys.argv[1], bitrate=250000, sleep_after_open=0)
print("ready", flush=True)
lower, tenths, due = None, 0, 0.0
while True:
    message = bus.recv(0.005)
    if message and message.arbitration_id == 0x200 and not message.is_extended_id and message.data[0] != lower:
        lower = message.data[0]
        print("lower", lower, flush=True)
    if time.monotonic() >= due:
        due = time.monotonic() + 0.05
        moved = min(850, max(0, tenths + (20 if lower == 0 else -20)))
        motion, tenths = (moved < tenths) + 2 * (moved > tenths), moved
        bus.send(can.Message(arbitration_id=0x18FF0001, data=struct.pack(">hB", tenths, motion)))
