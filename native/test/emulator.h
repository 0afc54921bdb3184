/*
 * For tests only: runs the RTM instructions of a copy of the module that make-trapping has made.
 *
 * It must come before the module in the order of symbol look-up, since it replaces
 * hunch_rtm_features. It isolates nothing, so no other thread may use a transaction's memory while
 * that runs.
 */
#ifndef EMULATOR_H
#define EMULATOR_H

#include <stdint.h>

/* Call once, before the first RTM instruction. */
void emulator_start(void);

/* How many transactions it has begun, so that a test can tell that it is in use. */
int64_t emulator_transactions(void);

/* Sets what hunch_rtm_features returns. At first it offers RTM. */
void emulator_offer(uint64_t features);

/* Makes the next `transactions` abort at once with this status, in place of any earlier script. */
void emulator_script(uint32_t status, int32_t transactions);

/* Why a transaction that was single-stepped has aborted. */
enum { FOUND_NOTHING, FOUND_TOO_MANY_STEPS, FOUND_SYSTEM_CALL, FOUND_VZEROUPPER, FOUND_FOREIGN_CODE };

/*
 * From now on, single-steps each transaction, and aborts it where a processor may: after
 * `most_steps` instructions, at a system call or a VZEROUPPER, and in the code from `foreign` to
 * `foreign_end`. Zero steps switches that off. No transaction may be running.
 */
void emulator_single_step(int64_t most_steps, uintptr_t foreign, uintptr_t foreign_end);

/* Of the last transaction that was single-stepped: what was found, and after how many steps. */
int32_t emulator_finding(void);
int64_t emulator_steps(void);

#endif
