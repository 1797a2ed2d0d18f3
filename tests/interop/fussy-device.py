"""A Modbus RTU device on a pseudo-terminal that hears only at 9600 baud, as unit 5. It prints its path and each request."""
import os
import termios
import tty

from pymodbus.utilities import computeCRC

ours, theirs = os.openpty()
tty.setraw(theirs)
print(os.ttyname(theirs), "ready", flush=True)
while True:
    request = os.read(ours, 256)
    unit, function = request[:2]
    print("function", int(request[3:5], 16) if request.startswith(b":") else function, flush=True)
    if unit == 5 and termios.tcgetattr(theirs)[4] == termios.B9600:
        reply = bytes([unit, function, 2, 0, 0] if function == 4 else [unit, function, 1, 0])
        os.write(ours, reply + computeCRC(reply).to_bytes(2, "big"))
