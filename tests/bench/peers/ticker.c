// ticker PORT COUNT PERIOD_MS: sends a datagram each period, then prints how late each had left, in ms.
#include "peer.h"

int main(int argc, char **argv) {
  require(argc == 4, "usage");
  struct sockaddr_in device = loopback(atoi(argv[1]));
  int count = atoi(argv[2]), link = socket(AF_INET, SOCK_DGRAM, 0);
  int64_t *late_ns = calloc(count, sizeof *late_ns), due_ns = now_ns();
  for (int tick = 0; tick < count; tick++) {
    uint32_t number = htonl(tick + 1);
    sleep_until(due_ns += atoi(argv[3]) * 1000000LL);
    require(sendto(link, &number, 4, 0, (struct sockaddr *)&device, sizeof device) == 4, "sendto");
    late_ns[tick] = now_ns() - due_ns;
  }
  for (int tick = 0; tick < count; tick++) printf("%.3f\n", late_ns[tick] / 1e6);
}
