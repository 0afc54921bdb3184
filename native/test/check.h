/* The assertion and the set-up that the test programs share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

#include "hunch_rtm.h"

#ifdef EMULATED
#include "emulator.h"
#endif

#define CHECK(condition)                                                     \
  do {                                                                       \
    if (!(condition)) {                                                      \
      fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
      exit(EXIT_FAILURE);                                                    \
    }                                                                        \
  } while (0)

/* Only a test of real hardware may be skipped. */
static inline void require_transactions(void) {
#ifdef EMULATED
  emulator_start();
  CHECK(hunch_rtm_support() == HUNCH_RTM_USABLE && emulator_transactions() > 0);
#else
  if (hunch_rtm_support() != HUNCH_RTM_USABLE) {
    exit(SKIPPED);
  }
#endif
}

#endif
