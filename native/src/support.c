/* Finds out whether this processor can run transactions. */
#include <immintrin.h>

#include "hunch_rtm.h"

#define FEATURE_RTM (UINT64_C(1) << 11)
#define FEATURE_RTM_ALWAYS_ABORT (UINT64_C(1) << (32 + 11))

/* Several trials are made, since an interrupt may abort any one of them. */
enum { TRIALS = 64 };

int32_t hunch_rtm_version(void) { return HUNCH_RTM_VERSION; }

int32_t hunch_rtm_support(void) {
  uint64_t features = hunch_rtm_features();
  if (features & FEATURE_RTM_ALWAYS_ABORT) {
    return HUNCH_RTM_DISABLED;
  }
  if (!(features & FEATURE_RTM)) {
    return HUNCH_RTM_ABSENT;
  }
  /* A hypervisor may offer what the processor under it has switched off. */
  for (int trial = 0; trial < TRIALS; trial++) {
    if (_xbegin() == _XBEGIN_STARTED) {
      _xend();
      return HUNCH_RTM_USABLE;
    }
  }
  return HUNCH_RTM_NEVER_COMMITS;
}
