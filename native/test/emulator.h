/*
 * For tests only: runs RTM instructions on a processor where they raise SIGILL.
 *
 * It must come before the module in the order of symbol look-up, since it replaces
 * hunch_rtm_features. It isolates nothing, so no other thread may use a transaction's memory while
 * that runs.
 */
#ifndef EMULATOR_H
#define EMULATOR_H

#include <stdbool.h>
#include <stdint.h>

/* Call once. False if the processor knows XBEGIN, or the system refuses what emulation needs. */
bool emulator_start(void);

/* Sets what hunch_rtm_features returns. At first it offers RTM. */
void emulator_offer(uint64_t features);

/* Makes the next `transactions` abort at once with this status, in place of any earlier script. */
void emulator_script(uint32_t status, int32_t transactions);

#endif
