/* What the test programs share. */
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

/* Ends the program as skipped unless transactions run in the way that it was built for. */
static inline void require_transactions(void) {
#ifdef EMULATED
  if (!emulator_start()) {
    exit(SKIPPED);
  }
  CHECK(hunch_rtm_support() == HUNCH_RTM_USABLE);
#else
  if (hunch_rtm_support() != HUNCH_RTM_USABLE) {
    exit(SKIPPED);
  }
#endif
}

#endif
