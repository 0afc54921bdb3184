/* Tests of what only the emulator can arrange: any abort status, and any answer from CPUID. */
#include <immintrin.h>
#include <unistd.h>

#include "check.h"

static uint64_t lock;
static struct hunch_rtm_context context = {.lock = &lock};

static void is_counted_as(uint32_t status, int32_t cause) {
  uint64_t before = context.counts[cause];
  int32_t result = cause | (status & _XABORT_RETRY ? HUNCH_RTM_MAY_RETRY : 0);
  emulator_script(status, 3);
  CHECK(hunch_rtm_begin(&context, 0) == result);
  CHECK(hunch_rtm_begin_chunk(0) == result);
  CHECK(hunch_rtm_commit(&context, 0, 0, 0, NULL, NULL, NULL, NULL) == result);
  CHECK(context.counts[cause] == before + 2);
}

static void each_status_has_its_cause(void) {
  is_counted_as(_XABORT_CONFLICT | _XABORT_RETRY, HUNCH_RTM_CONFLICT);
  is_counted_as(_XABORT_CONFLICT, HUNCH_RTM_CONFLICT);
  is_counted_as(_XABORT_RETRY, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_CAPACITY, HUNCH_RTM_CAPACITY);
  is_counted_as(_XABORT_CAPACITY | _XABORT_CONFLICT, HUNCH_RTM_CAPACITY);
  is_counted_as(0, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_DEBUG, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_EXPLICIT, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_EXPLICIT | 0xFFu << 24, HUNCH_RTM_OTHER);
  is_counted_as(_XABORT_EXPLICIT | _XABORT_NESTED | HUNCH_RTM_LOCK << 24, HUNCH_RTM_LOCK);
}

static void a_system_call_aborts(void) {
  int32_t outcome = hunch_rtm_begin(&context, 0);
  if (outcome == HUNCH_RTM_STARTED) {
    getppid();
    hunch_rtm_end(&context, 1);
  }
  CHECK(outcome == HUNCH_RTM_OTHER && lock == 0);
}

static void do_nothing(void) {}

static void ask_the_kernel(void) { getppid(); }

static void clear_vector_registers(void) { __asm__ volatile("vzeroupper"); }

static void count_far(void) {
  for (volatile int i = 0; i < 1000; i++) {
  }
}

static int32_t finding_in(void (*volatile body)(void), uintptr_t foreign) {
  emulator_single_step(1000, foreign, foreign + 1);
  int32_t outcome = hunch_rtm_begin_chunk(0);
  if (outcome == HUNCH_RTM_STARTED) {
    body();
    hunch_rtm_end_chunk(0);
  }
  emulator_single_step(0, 0, 0);
  CHECK((outcome == HUNCH_RTM_STARTED) == (emulator_finding() == FOUND_NOTHING));
  return emulator_finding();
}

static void single_steps_find_each_cause(void) {
  CHECK(finding_in(do_nothing, 0) == FOUND_NOTHING && emulator_steps() > 0);
  CHECK(finding_in(do_nothing, (uintptr_t)do_nothing) == FOUND_FOREIGN_CODE);
  CHECK(finding_in(ask_the_kernel, 0) == FOUND_SYSTEM_CALL);
  CHECK(finding_in(clear_vector_registers, 0) == FOUND_VZEROUPPER);
  CHECK(finding_in(count_far, 0) == FOUND_TOO_MANY_STEPS);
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
  single_steps_find_each_cause();
  support_needs_a_commit_as_well_as_the_feature();
}
