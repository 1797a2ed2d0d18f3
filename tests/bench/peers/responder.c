// Prints its UDP port, and sends each datagram back after 1 to 5 ms.
#include "peer.h"

int main(void) {
  struct sockaddr_in peer = loopback(0);
  int link = socket(AF_INET, SOCK_DGRAM, 0);
  require(bind(link, (struct sockaddr *)&peer, sizeof peer) == 0, "bind");
  print_port(link);
  for (;;) {
    char bytes[64];
    socklen_t size = sizeof peer;
    ssize_t length = recvfrom(link, bytes, sizeof bytes, 0, (struct sockaddr *)&peer, &size);
    require(length >= 0, "recvfrom");
    sleep_until(now_ns() + 1000000 + random() % 4000000);
    sendto(link, bytes, length, 0, (struct sockaddr *)&peer, size);
  }
}
