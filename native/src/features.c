/* A file of its own, so that no compiler inlines it and the tests' emulator can replace it. */
#include <cpuid.h>

#include "hunch_rtm.h"

uint64_t hunch_rtm_features(void) {
  unsigned eax, ebx, ecx, edx;
  return __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ? (uint64_t)edx << 32 | ebx : 0;
}
