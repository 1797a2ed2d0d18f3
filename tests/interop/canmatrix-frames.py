"""Prints seeded random frames of every message in a DBC file, as canmatrix decodes them."""
import json
import logging
import math
import random
import sys

logging.disable(logging.CRITICAL)
import canmatrix.formats  # noqa: E402

random.seed(50159)
for message in canmatrix.formats.loadp_flat(sys.argv[1]).frames:
    for _ in range(200):
        data = bytearray(random.randbytes(message.size))
        if message.is_multiplexed:
            # Small numbers select a page more often.
            data[0] = random.choice([data[0], random.randrange(32) << 2, random.randrange(8)])
            data[1] &= random.choice([0xFF, 0x07])
        values = {}
        decoded = message.decode(data)
        if message.is_complex_multiplexed:
            # Beside extended multiplexing, `decode` leaves out the signals that have only a plain "m24".
            every = message.unpack(data)
            page = next(one for one in every.values() if one.signal.multiplex == "Multiplexor").raw_value
            for name, one in every.items():
                if one.signal.mux_val == page and not one.signal.mux_val_grp:
                    decoded[name] = one
        for name, signal in decoded.items():
            value = float(signal.phys_value)
            values[name] = value if math.isfinite(value) else None
        identifier = message.arbitration_id
        digits = f"{identifier.id:0{8 if identifier.extended else 3}X}"
        line = f"(0.000000) can0 {digits}#{'#0' if message.size > 8 else ''}{data.hex()}"
        print(json.dumps({"line": line, "id": identifier.id, "message": message.name, "signals": values}))
