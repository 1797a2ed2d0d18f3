"""A PLC that is the Modbus master, through pymodbus: `tcp PORT` or `rtu PATH`.

In each cycle it reads its drive and its level, and writes its contact and twice the level. It prints each change of the drive.
"""
import logging
import sys
import time

from pymodbus.client import ModbusSerialClient, ModbusTcpClient

logging.disable(logging.CRITICAL)
mode, where = sys.argv[1:]
client = (
    ModbusSerialClient(where, baudrate=19200, timeout=1)
    if mode == "rtu"
    else ModbusTcpClient("127.0.0.1", int(where), timeout=1)
)
drive = False
print("ready", flush=True)
while True:
    try:
        inputs = client.read_discrete_inputs(0, 16, slave=1).bits
        if inputs[3] != drive:
            drive = inputs[3]
            print("drive", int(drive), flush=True)
        level = client.read_input_registers(0, 4, slave=1).registers[2]
        client.write_coils(0, [False, drive, True], slave=1)
        client.write_registers(10, [0, 2 * level], slave=1)
    except Exception:
        client.close()
    time.sleep(0.02)
