/* The interface between emulator.c and single_step.c. */
#ifndef SINGLE_STEP_H
#define SINGLE_STEP_H

#include <stdbool.h>
#include <stdint.h>

/* What a rehearsal leaves for the parent process, in memory that they share. */
struct verdict {
  uint32_t status;
  int32_t finding;
  int64_t steps;
};

bool single_step_is_on(void);

/* Counts the instruction that is about to run. False, with the verdict filled in, if it aborts. */
bool single_step_allows(const uint8_t *code, volatile struct verdict *verdict);

/* Keeps a verdict for emulator_finding and emulator_steps. */
void single_step_record(const struct verdict *verdict);

#endif
