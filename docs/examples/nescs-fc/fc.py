#!/usr/bin/env python3
"""The transmission of a NESCS block-signal FC, with its outputs on a Modbus TCP fixture."""
import argparse
import random
import select
import socket
import struct
from time import monotonic

FC, CONTROLLER = 257, 1
COMMAND, FEEDBACK = 1, 2
HEADER = struct.Struct(">BHHHHB")  # type, source, destination, sequence, echo, echoing
NEVER = float("-inf")


def crc32c(data):
    crc = 0xFFFFFFFF  # Not zlib.crc32, which has Ethernet's polynomial.
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0x82F63B78 if crc & 1 else 0)
    return struct.pack(">I", crc ^ 0xFFFFFFFF)


class Conversation:
    """All that the FC remembers. It starts with its controller lost."""

    def __init__(self, watchdog):
        self.watchdog = watchdog
        self.sequence = random.randrange(65536)  # So that an earlier life's echoes do not fit.
        self.sent = {}  # When each recent number of ours was sent.
        self.last_taken = self.last_valid = None
        self.valid_at = NEVER
        self.row = self.content = 0

    def obeying(self, now):
        # Asked at every use, so the watchdog needs no timer.
        return self.row >= 3 and now - self.valid_at < self.watchdog

    def receive(self, data, now):
        """Returns the feedback, or None if the datagram is not taken."""
        if len(data) != 15 or data[-4:] != crc32c(data[:-4]):
            return None
        kind, source, destination, number, echo, echoing = HEADER.unpack_from(data)
        if (kind, source, destination) != (COMMAND, CONTROLLER, FC):
            return None
        self.sent = {n: at for n, at in self.sent.items() if now - at <= 0.5}
        fresh = echoing == 1 and echo in self.sent
        silence = now - self.valid_at
        in_turn = silence >= 1 or 1 <= (number - self.last_valid) % 65536 <= 8
        if fresh and in_turn:
            if silence >= self.watchdog:
                self.row = 0
            self.row = 0 if data[10] & 0x80 else self.row + 1  # The time-out flag ends the row.
            self.last_valid, self.valid_at, self.content = number, now, data[10]
        elif silence < 1 or number == self.last_taken:
            return None  # Copies from the other paths end here too.
        # One that is not fresh is answered but not used, so a restarted partner gets an echo.
        self.last_taken = number
        self.sequence = (self.sequence + 1) % 65536
        self.sent[self.sequence] = now
        body = HEADER.pack(FEEDBACK, FC, CONTROLLER, self.sequence, number, 1)
        body += bytes([self.obeying(now) << 7, 0])  # It detects nothing, so the rest is safe zeros.
        return body + crc32c(body)


class Unit:
    def __init__(self, watchdog):
        self.conversation = Conversation(watchdog)
        self.coils = {100: False, 101: False, 102: False}  # power-cut, fail-side-a, fail-side-b

    def hears(self, path):
        # Paths 1 and 3 end at side a, and 2 and 4 at side b. Here they count from 0.
        return not self.coils[100] and not self.coils[101 + path % 2]

    def outputs(self):
        """Returns the discrete inputs and the input registers, by address."""
        command = self.conversation.content if self.conversation.obeying(monotonic()) else 0
        aspect, powered = command >> 5 & 3, not self.coils[100]
        red, yellow, green = powered and aspect == 0, aspect in (1, 2), aspect in (2, 3)
        bits = [command >> 1 & 1, command & 1, red, yellow, green, command >> 2 & 1]
        return dict(enumerate(bits, 100)), {100: command >> 3 & 3}

    def modbus(self, request):
        function = request[0]
        if function not in (1, 2, 4, 5) or len(request) != 5:
            return bytes([function | 0x80, 1])
        address, value = struct.unpack(">HH", request[1:])
        inputs, registers = self.outputs()
        table = {2: inputs, 4: registers}.get(function, self.coils)
        addresses = range(address, address + (1 if function == 5 else value))
        if any(a not in table for a in addresses):
            return bytes([function | 0x80, 2])
        if function == 5:
            self.coils[address] = value == 0xFF00
            if not self.hears(0) and not self.hears(1):  # No side is left to remember anything.
                self.conversation = Conversation(self.conversation.watchdog)
            return request
        if function == 4:
            data = b"".join(struct.pack(">H", table[a]) for a in addresses)
        else:
            data = bytes([sum(table[a] << i for i, a in enumerate(addresses))])
        return bytes([function, len(data)]) + data


def serve(unit, port):
    paths = [socket.socket(type=socket.SOCK_DGRAM) for _ in range(4)]
    for i, path in enumerate(paths):
        path.bind(("127.0.0.1", port + i))
    listener = socket.create_server(("127.0.0.1", port + 4))
    peers, clients = {}, {}  # Each path's latest sender, and each Modbus client's unread bytes.
    print(f"ready: paths on UDP {port} to {port + 3}, fixture on TCP {port + 4}", flush=True)
    while True:
        readable = select.select([*paths, listener, *clients], [], [])[0]
        for sock in readable:
            try:
                if sock is listener:
                    clients[listener.accept()[0]] = b""
                elif sock in paths:
                    data, peers[sock] = sock.recvfrom(2048)
                    live = [p for i, p in enumerate(paths) if unit.hears(i) and p in peers]
                    feedback = sock in live and unit.conversation.receive(data, monotonic())
                    for path in live if feedback else ():
                        path.sendto(feedback, peers[path])
                else:
                    data = sock.recv(2048)
                    if not data:
                        raise ConnectionResetError
                    data = clients[sock] + data  # TCP may split requests or join them.
                    while len(data) >= (end := max(8, 6 + int.from_bytes(data[4:6], "big"))):
                        reply = data[6:7] + unit.modbus(data[7:end])
                        sock.sendall(data[:4] + struct.pack(">H", len(reply)) + reply)
                        data = data[end:]
                    clients[sock] = data
            except ConnectionError:  # The rig has gone. It may come back.
                if clients.pop(sock, None) is not None:
                    sock.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=50011, metavar="N", help="first of five ports")
    parser.add_argument("--watchdog", type=float, default=250, metavar="MS", help="default 250")
    options = parser.parse_args()
    try:
        serve(Unit(options.watchdog / 1000), options.port)
    except KeyboardInterrupt:
        pass
