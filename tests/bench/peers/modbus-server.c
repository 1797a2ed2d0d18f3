// Prints its TCP port, and serves one client after another. Input register 0 counts the
// requests, and each other one holds its own address.
#include "peer.h"
#include <modbus/modbus.h>

#define REGISTERS 1000

int main(void) {
  modbus_t *server = modbus_new_tcp("127.0.0.1", 0);
  modbus_mapping_t *map = modbus_mapping_new(0, 0, 0, REGISTERS);
  for (int address = 0; address < REGISTERS; address++) map->tab_input_registers[address] = address;
  int listener = modbus_tcp_listen(server, 1);
  require(listener >= 0, "listen");
  print_port(listener);
  for (;;) {
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
    require(modbus_tcp_accept(server, &listener) >= 0, "accept");
    for (int length; (length = modbus_receive(server, request)) >= 0; map->tab_input_registers[0]++)
      if (length > 0) modbus_reply(server, request, length, map);
    modbus_close(server);
  }
}
