"""A relay and a block of known values, served by pymodbus: `tcp PORT`, `rtu-over-tcp PORT`, `rtu PATH` or `ascii PATH`.

It prints each write, and how long its contact really took.
"""
import asyncio
import logging
import struct
import sys
import time

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.ascii_framer import ModbusAsciiFramer
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

logging.disable(logging.CRITICAL)


def words(form, *values):
    packed = struct.pack(form, *values)
    return list(struct.unpack(f">{len(packed) // 2}H", packed))


contacts = ModbusSequentialDataBlock(0, [0, 1, 0, 0])
inputs = ModbusSequentialDataBlock(
    0,
    [0]
    + words(">h", -1234)  # 1
    + words(">I", 3_000_000_000)  # 2
    + words(">i", -70_000)[::-1]  # 4: low word first
    + words("<f", 1.1)  # 6: low word and low byte first
    + words(">d", -2.5e-7)  # 8
    + words(">Q", 2**63 + 1)  # 12
    + words(">q", -5)  # 16
    + [0b0010_0100, 650],  # 20, 21
)


class Coils(ModbusSequentialDataBlock):
    def setValues(self, address, values):
        was = bool(self.values[0])
        super().setValues(address, values)
        print("coils", *map(int, self.values), flush=True)
        if bool(self.values[0]) != was:
            asyncio.get_event_loop().call_later(0 if was else 0.3, self.move, time.monotonic())

    def move(self, since):
        up = bool(self.values[0])
        contacts.setValues(0, [up])
        inputs.setValues(0, [120 * up])
        if up:
            print("delay", (time.monotonic() - since) * 1000, flush=True)


class Holding(ModbusSequentialDataBlock):
    def setValues(self, address, values):
        super().setValues(address, values)
        print("holding", *self.values, flush=True)


async def main(mode, where):
    one = ModbusSlaveContext(
        co=Coils(0, [0, 0]), di=contacts, ir=inputs, hr=Holding(0, [0, 0, 0, 0xF00F]), zero_mode=True
    )
    two = ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, [222]), zero_mode=True)
    context = ModbusServerContext(slaves={1: one, 2: two}, single=False)
    if mode in ("rtu", "ascii"):
        framer = ModbusRtuFramer if mode == "rtu" else ModbusAsciiFramer
        server = ModbusSerialServer(context, framer, port=where, baudrate=19200)
        await server.start()
    else:
        framer = ModbusRtuFramer if mode == "rtu-over-tcp" else None
        server = ModbusTcpServer(context, framer, address=("127.0.0.1", int(where)), allow_reuse_address=True)
        task = asyncio.create_task(server.serve_forever())
        await server.serving
    print("ready", flush=True)
    await asyncio.Event().wait()


asyncio.run(main(*sys.argv[1:]))
