#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define SECOND_NS 1000000000LL

static inline void require(int holds, const char *what) {
  if (holds) return;
  perror(what);
  exit(1);
}

static inline int64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * SECOND_NS + now.tv_nsec;
}

static inline void sleep_until(int64_t due_ns) {
  struct timespec due = {due_ns / SECOND_NS, due_ns % SECOND_NS};
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL) == EINTR) continue;
}

static inline struct sockaddr_in loopback(int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

static inline void print_port(int listener) {
  struct sockaddr_in own;
  socklen_t size = sizeof own;
  require(getsockname(listener, (struct sockaddr *)&own, &size) == 0, "getsockname");
  printf("%d\n", ntohs(own.sin_port));
  fflush(stdout);
}
