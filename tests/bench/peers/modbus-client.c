// modbus-client PORT SECONDS COUNT ADDRESS…: reads COUNT registers at each address in turn, and prints polls a second.
#include "peer.h"
#include <modbus/modbus.h>

int main(int argc, char **argv) {
  require(argc > 4, "usage");
  modbus_t *client = modbus_new_tcp("127.0.0.1", atoi(argv[1]));
  require(modbus_set_slave(client, 1) == 0 && modbus_connect(client) == 0, "connect");
  int64_t start_ns = now_ns(), end_ns = start_ns + atoi(argv[2]) * SECOND_NS, polls = 0;
  for (int count = atoi(argv[3]); now_ns() < end_ns; polls++) {
    uint16_t registers[MODBUS_MAX_READ_REGISTERS];
    int address = atoi(argv[4 + polls % (argc - 4)]);
    require(modbus_read_input_registers(client, address, count, registers) == count, "read");
  }
  printf("%f\n", polls * 1e9 / (now_ns() - start_ns));
}
