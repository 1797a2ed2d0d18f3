// can-bus RATE MESSAGES FRAMES: an slcan adapter on a pseudo-terminal, whose path it prints.
// Once opened, it sends FRAMES numbered frames, RATE a second, and prints the seconds that they took.
#include "peer.h"
#include <fcntl.h>
#include <unistd.h>

#define FIRST_ID 0x100
#define LINE_BYTES 22
// As often as a USB adapter is asked.
#define BATCH_NS 1000000

int main(int argc, char **argv) {
  require(argc == 4, "usage");
  int64_t rate = atoi(argv[1]), messages = atoi(argv[2]), frames = atoll(argv[3]);
  int line = posix_openpt(O_RDWR | O_NOCTTY);
  require(line >= 0 && unlockpt(line) == 0, "posix_openpt");
  printf("%s\n", ptsname(line));
  fflush(stdout);
  for (char command = 0; command != 'O';) require(read(line, &command, 1) == 1, "read");
  // A bus waits for nobody: what the terminal cannot take is lost.
  fcntl(line, F_SETFL, O_NONBLOCK);

  // The scenario has this long to begin.
  int64_t start_ns = now_ns() + SECOND_NS / 2, due_ns = start_ns;
  for (int64_t sent = 0; sent < frames;) {
    char batch[64 * LINE_BYTES + 1];
    int length = 0;
    sleep_until(due_ns += BATCH_NS);
    for (; sent < frames && sent * SECOND_NS / rate < due_ns - start_ns && length < 64 * LINE_BYTES; sent++)
      length += sprintf(batch + length, "t%03X8%08X%04X%02X%02X\r", (unsigned)(FIRST_ID + sent % messages),
                        (unsigned)sent, (unsigned)(sent % 4000), (unsigned)(sent % 200), (unsigned)(sent % 251));
    if (length > 0) require(write(line, batch, length) >= 0 || errno == EAGAIN || errno == EIO, "write");
  }
  printf("%f\n", (now_ns() - start_ns) / 1e9);
  fflush(stdout);
  pause();
}
