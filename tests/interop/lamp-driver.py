"""The guide's lamp driver, written from its data sheet alone: `lamp-driver.py PATH`."""
import binascii
import struct
import sys
import time

import serial

port = serial.Serial(sys.argv[1], 19200, timeout=0.005)
print("ready", flush=True)
pending, ordered, heard, due = b"", 0, 0.0, 0.0
while True:
    pending += port.read(64)
    while len(pending) >= 5:
        if pending[:2] == b"\x02C" and binascii.crc_hqx(pending[:5], 0) == 0:
            ordered, heard, pending = pending[2], time.monotonic(), pending[5:]
        else:
            pending = pending[1:]
    if time.monotonic() >= due:
        due = time.monotonic() + 0.05
        lost = time.monotonic() - heard > 0.5
        body = b"\x02S" + struct.pack(">BH", 0x80 if lost else ordered, 350)
        port.write(body + struct.pack(">H", binascii.crc_hqx(body, 0)))
