// ticker PORT COUNT PERIOD_MS: prints the wall time in ms at which the first datagram is due, and sends one each period.
#include "peer.h"

int main(int argc, char **argv) {
  require(argc == 4, "usage");
  struct sockaddr_in device = loopback(atoi(argv[1]));
  int count = atoi(argv[2]), link = socket(AF_INET, SOCK_DGRAM, 0);
  int64_t period_ns = atoi(argv[3]) * 1000000LL;
  // The first reading of a clock is slow. In this order, a delay can only make the loop look earlier.
  now_ns();
  int64_t due_ns = now_ns();
  struct timespec wall;
  clock_gettime(CLOCK_REALTIME, &wall);
  printf("%.3f\n", wall.tv_sec * 1e3 + (wall.tv_nsec + period_ns) / 1e6);
  for (int tick = 0; tick < count; tick++) {
    uint32_t number = htonl(tick + 1);
    sleep_until(due_ns += period_ns);
    require(sendto(link, &number, 4, 0, (struct sockaddr *)&device, sizeof device) == 4, "sendto");
  }
}
