/* Looks at each instruction of a rehearsal for what aborts a transaction on a real processor. */
#include "single_step.h"

#include <immintrin.h>

#include "emulator.h"

/* Set by the test's thread, and used by any; sequentially consistent. */
static _Atomic int64_t step_limit;
static _Atomic uintptr_t foreign_from, foreign_to;

/* Set by the thread whose transaction has ended; sequentially consistent. */
static _Atomic int32_t last_finding;
static _Atomic int64_t last_steps;

static bool is_vzeroupper(const uint8_t *code) {
  bool short_form = code[0] == 0xC5 && code[1] == 0xF8 && code[2] == 0x77;
  return short_form || (code[0] == 0xC4 && code[1] == 0xE1 && code[2] == 0x78 && code[3] == 0x77);
}

static int32_t inspect(const uint8_t *code, int64_t steps) {
  if (steps > step_limit) {
    return FOUND_TOO_MANY_STEPS;
  }
  if ((uintptr_t)code >= foreign_from && (uintptr_t)code < foreign_to) {
    return FOUND_FOREIGN_CODE;
  }
  if (code[0] == 0x0F && code[1] == 0x05) {
    return FOUND_SYSTEM_CALL;
  }
  return is_vzeroupper(code) ? FOUND_VZEROUPPER : FOUND_NOTHING;
}

bool single_step_is_on(void) { return step_limit > 0; }

bool single_step_allows(const uint8_t *code, volatile struct verdict *verdict) {
  verdict->finding = inspect(code, ++verdict->steps);
  verdict->status = verdict->finding == FOUND_TOO_MANY_STEPS ? _XABORT_CAPACITY : 0;
  return verdict->finding == FOUND_NOTHING;
}

void single_step_record(const struct verdict *verdict) {
  last_finding = verdict->finding;
  last_steps = verdict->steps;
}

void emulator_single_step(int64_t most_steps, uintptr_t foreign, uintptr_t foreign_end) {
  foreign_from = foreign;
  foreign_to = foreign_end;
  step_limit = most_steps;
}

int32_t emulator_finding(void) { return last_finding; }

int64_t emulator_steps(void) { return last_steps; }
