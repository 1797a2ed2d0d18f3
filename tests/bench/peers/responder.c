// Prints its UDP port, and sends each datagram back after 1 to 5 ms.
// The file that it is given gets each one's number, and when it had been sent.
#include "peer.h"

int main(int count, char **args) {
  FILE *times = count > 1 ? fopen(args[1], "w") : NULL;
  require(times != NULL, "fopen");
  struct sockaddr_in peer = loopback(0);
  int link = socket(AF_INET, SOCK_DGRAM, 0);
  require(bind(link, (struct sockaddr *)&peer, sizeof peer) == 0, "bind");
  print_port(link);
  for (;;) {
    uint32_t bytes[16];
    socklen_t size = sizeof peer;
    ssize_t length = recvfrom(link, bytes, sizeof bytes, 0, (struct sockaddr *)&peer, &size);
    require(length >= 0, "recvfrom");
    sleep_until(now_ns() + 1000000 + random() % 4000000);
    sendto(link, bytes, length, 0, (struct sockaddr *)&peer, size);
    struct timespec sent;
    clock_gettime(CLOCK_REALTIME, &sent);
    fprintf(times, "%u %ld.%09ld\n", ntohl(bytes[0]), sent.tv_sec, sent.tv_nsec);
    fflush(times);
  }
}
