"""A supply on a TCP port, and a meter on a serial port in series with its load: `PORT PATH`. It prints each setting."""
import math
import socketserver
import struct
import sys
import threading

import serial

state = {"VOLT": "0", "OUTP": "OFF"}


def answer(line, model):
    volts = float(state["VOLT"]) * (state["OUTP"] == "ON")
    if line.split(" ")[0] in state:
        state.update([line.split(" ")])
        print(line, flush=True)
    if line == "TRAC:DATA?":
        data = struct.pack(">1000f", *(volts / 48 + 0.01 * math.sin(n * math.pi / 50) for n in range(1000)))
        return b"#44000" + data + b"\n"
    replies = {
        "*IDN?": f"Example,{model},0042,1.10",
        "*OPC?": "1",
        "SYST:ERR?": '+0,"No error"',
        "MEAS:VOLT?": "%+.8E" % volts,
        "MEAS:CURR?": "%+.8E" % (volts / 48),
    }
    return (replies[line] + "\r\n").encode() if line in replies else b""


def serve(lines, write, model):
    for line in lines:
        write(answer(line.decode().strip(), model))


class Supply(socketserver.StreamRequestHandler):
    def handle(self):
        serve(self.rfile, self.wfile.write, "PS-30")


meter = serial.Serial(sys.argv[2], 115200)
threading.Thread(target=serve, args=(meter, meter.write, "DM-1"), daemon=True).start()
server = socketserver.ThreadingTCPServer(("127.0.0.1", int(sys.argv[1])), Supply)
print("ready", flush=True)
server.serve_forever()
