/* What only the emulator can arrange: any abort status, and any answer from CPUID. */
#include <immintrin.h>
#include <unistd.h>

#include "check.h"

static uint64_t lock;
static struct hunch_rtm_lane lane = {.lock = &lock};

static void is_counted_as(uint32_t status, int32_t cause) {
  uint64_t before = lane.counts[cause];
  emulator_script(status, 2);
  CHECK(hunch_rtm_begin(&lane) == cause);
  CHECK(hunch_rtm_commit(&lane, 0, 0, 0, NULL, NULL, NULL, NULL) == cause);
  CHECK(lane.counts[cause] == before + 2);
}

static void each_status_has_its_cause(void) {
  is_counted_as(_XABORT_CONFLICT | _XABORT_RETRY, HUNCH_RTM_CONFLICT);
  is_counted_as(_XABORT_CAPACITY, HUNCH_RTM_CAPACITY);
  is_counted_as(_XABORT_CAPACITY | _XABORT_CONFLICT, HUNCH_RTM_CAPACITY);
  is_counted_as(0, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_DEBUG, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_EXPLICIT, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_EXPLICIT | 0xFFu << 24, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_EXPLICIT | _XABORT_NESTED | HUNCH_RTM_LOCK << 24, HUNCH_RTM_LOCK);
}

static void a_system_call_aborts(void) {
  int32_t outcome = hunch_rtm_begin(&lane);
  if (outcome == HUNCH_RTM_STARTED) {
    getppid();
    hunch_rtm_end(&lane, 1);
  }
  CHECK(outcome == HUNCH_RTM_OTHER && lock == 0);
}

static void support_needs_a_commit_as_well_as_the_feature(void) {
  emulator_script(0, 3);
  CHECK(hunch_rtm_support() == HUNCH_RTM_USABLE);
  emulator_script(0, INT32_MAX);
  CHECK(hunch_rtm_support() == HUNCH_RTM_NEVER_COMMITS);
  emulator_offer(UINT64_C(1) << 43 | UINT64_C(1) << 11);
  CHECK(hunch_rtm_support() == HUNCH_RTM_DISABLED);
  emulator_offer(UINT32_MAX & ~(UINT64_C(1) << 11));
  CHECK(hunch_rtm_support() == HUNCH_RTM_ABSENT);
}

int main(void) {
  require_transactions();
  each_status_has_its_cause();
  a_system_call_aborts();
  support_needs_a_commit_as_well_as_the_feature();
}
