"""Prints the sound HDLC frames in a WAV file, with minimodem as the demodulator and crcmod as the check."""
import re
import subprocess
import sys

import crcmod.predefined

fcs = crcmod.predefined.mkCrcFun("x-25")
options = "--rx -q -M 1700 -S 1500 -b 100 -c 1.1 --startbits 0 --stopbits 0 --binary-raw 8"
heard = subprocess.run(["minimodem", *options.split(), "-f", sys.argv[1], "400"], capture_output=True, text=True, check=True)
for stuffed in re.split("01111110", "".join(heard.stdout.split())):
    bits = stuffed.replace("111110", "11111")
    frame = bytes(int(bits[at : at + 8][::-1], 2) for at in range(0, len(bits), 8))
    if len(bits) == 80 and fcs(frame[:8]) == int.from_bytes(frame[8:], "little"):
        print(frame[:8].hex())
