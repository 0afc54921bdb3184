/* Tests that must pass both on hardware and under the emulator. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "check.h"

/* Hardware may abort any transaction at any time, so the tests try each one many times. */
enum { TRIES = 1000 };

static uint64_t lock;
static struct hunch_rtm_context context = {.lock = &lock};
static uint64_t x, y;

static bool is_chance(int32_t result) {
  int32_t outcome = result & ~HUNCH_RTM_MAY_RETRY;
  return outcome == HUNCH_RTM_OTHER || outcome == HUNCH_RTM_CONFLICT;
}

static int32_t commit(uint64_t snapshot, int32_t reads, int32_t writes) {
  int32_t outcome = HUNCH_RTM_OTHER;
  for (int i = 0; i < TRIES && is_chance(outcome); i++) {
    outcome = hunch_rtm_commit(&context, snapshot, reads, writes, NULL, NULL, NULL, NULL);
  }
  return outcome;
}

static int32_t run(void (*body)(void), bool wrote) {
  int32_t outcome = HUNCH_RTM_OTHER;
  for (int i = 0; i < TRIES && is_chance(outcome); i++) {
    outcome = hunch_rtm_begin(&context, 0);
    if (outcome == HUNCH_RTM_STARTED) {
      body();
      hunch_rtm_end(&context, wrote);
      return HUNCH_RTM_COMMITTED;
    }
  }
  return outcome;
}

/* Also touches every page that a transaction will write, since a page fault aborts. */
static void reset(uint64_t sequence) {
  lock = sequence;
  x = 1;
  y = 2;
  memset(context.counts, 0, sizeof context.counts);
  context.log[0] = (struct hunch_rtm_cell){&x, 1, HUNCH_RTM_LONG};
  context.log[1] = (struct hunch_rtm_cell){&y, 7, HUNCH_RTM_SET | HUNCH_RTM_LONG};
  context.log[2] = (struct hunch_rtm_cell){&y, 3, HUNCH_RTM_MULTIPLY | HUNCH_RTM_LONG};
}

static void a_commit_writes_in_order_and_advances_the_sequence(void) {
  reset(10);
  CHECK(commit(10, 1, 2) == HUNCH_RTM_COMMITTED);
  CHECK(y == 21 && lock == 12 && context.counts[HUNCH_RTM_COMMITTED] == 1);
}

static void reads_are_checked_by_value_once_the_sequence_has_moved(void) {
  reset(10);
  CHECK(commit(4, 1, 1) == HUNCH_RTM_COMMITTED && y == 7);
  reset(10);
  x = 5;
  CHECK(commit(4, 1, 1) == HUNCH_RTM_VALIDATION);
  CHECK(y == 2 && lock == 10 && context.counts[HUNCH_RTM_VALIDATION] == 1);
  CHECK(commit(10, 1, 1) == HUNCH_RTM_COMMITTED);
}

static void an_abort_takes_back_the_writes_before_it(void) {
  reset(10);
  context.log[2].op = HUNCH_RTM_ADD_DOUBLE + 8;
  CHECK(commit(10, 1, 2) == HUNCH_RTM_UNSUPPORTED && y == 2 && lock == 10);
}

static void counts_that_do_not_fit_the_log_are_refused(void) {
  reset(10);
  CHECK(commit(10, HUNCH_RTM_LOG_CELLS, 1) == HUNCH_RTM_UNSUPPORTED);
  CHECK(commit(10, -1, 1) == HUNCH_RTM_UNSUPPORTED);
  CHECK(commit(10, 1, -1) == HUNCH_RTM_UNSUPPORTED);
}

static void a_cell_is_only_its_own_bytes_at_any_alignment(void) {
  for (uint64_t type = HUNCH_RTM_BYTE; type <= HUNCH_RTM_LONG; type++) {
    size_t width = (size_t)1 << type;
    /* Ends with the cell, so that AddressSanitizer sees a wider access. */
    uint8_t *bytes = malloc(1 + width);
    memset(bytes, 0x11, 1 + width);
    uint64_t junk_above = type == HUNCH_RTM_LONG ? 0 : UINT64_MAX << 8 * width;
    reset(10);
    context.log[0] = (struct hunch_rtm_cell){bytes + 1, 0x1111111111111111 | junk_above, type};
    context.log[1] = (struct hunch_rtm_cell){bytes + 1, 0x0807060504030201, type};
    CHECK(commit(4, 1, 1) == HUNCH_RTM_COMMITTED);
    CHECK(memcmp(bytes, "\x11\x01\x02\x03\x04\x05\x06\x07\x08", 1 + width) == 0);
    memset(bytes, 0x11, width);
    CHECK(commit(4, 1, 1) == HUNCH_RTM_VALIDATION);
    free(bytes);
  }
}

static uint64_t reduced(uint64_t op, uint64_t old, uint64_t operand) {
  reset(10);
  x = old;
  context.log[0] = (struct hunch_rtm_cell){&x, operand, op};
  CHECK(commit(10, 0, 1) == HUNCH_RTM_COMMITTED);
  return x;
}

static uint64_t bits(double value) {
  uint64_t result;
  memcpy(&result, &value, sizeof result);
  return result;
}

static void reductions_are_javas(void) {
  CHECK(reduced(HUNCH_RTM_ADD | HUNCH_RTM_LONG, INT64_MAX, 1) == UINT64_C(1) << 63);
  CHECK(reduced(HUNCH_RTM_MULTIPLY | HUNCH_RTM_LONG, INT64_MAX, 4) == (uint64_t)-4);
  CHECK(reduced(HUNCH_RTM_ADD | HUNCH_RTM_INT, UINT32_MAX, 1) == 0);
  CHECK(reduced(HUNCH_RTM_MIN | HUNCH_RTM_INT, 1, UINT32_MAX) == UINT32_MAX);
  CHECK(reduced(HUNCH_RTM_MIN | HUNCH_RTM_DOUBLE, bits(0.0), bits(-0.0)) == bits(-0.0));
  CHECK(reduced(HUNCH_RTM_MAX | HUNCH_RTM_DOUBLE, bits(-0.0), bits(0.0)) == bits(0.0));
  CHECK(reduced(HUNCH_RTM_MAX | HUNCH_RTM_DOUBLE, bits(1.0), bits(NAN)) == bits(NAN));
  CHECK(reduced(HUNCH_RTM_ADD_DOUBLE | HUNCH_RTM_FLOAT, 0, bits(1e300)) == 0x7F800000);
}

static void write_x(void) { x = 9; }

static void do_nothing(void) {}

static void write_x_and_abort(void) {
  write_x();
  hunch_rtm_abort();
}

static void only_a_body_that_wrote_advances_the_sequence(void) {
  reset(10);
  CHECK(run(write_x, true) == HUNCH_RTM_COMMITTED && x == 9 && lock == 12);
  CHECK(run(do_nothing, false) == HUNCH_RTM_COMMITTED && lock == 12);
  CHECK(context.counts[HUNCH_RTM_COMMITTED] == 2);
}

static void an_aborted_body_leaves_no_trace(void) {
  reset(10);
  CHECK(run(write_x_and_abort, true) == HUNCH_RTM_UNSUPPORTED);
  CHECK(x == 1 && lock == 10 && context.counts[HUNCH_RTM_UNSUPPORTED] == 1);
}

static void nothing_starts_while_software_holds_the_lock(void) {
  reset(11);
  CHECK(commit(10, 1, 1) == HUNCH_RTM_LOCK && run(write_x, true) == HUNCH_RTM_LOCK);
  CHECK(x == 1 && y == 2 && lock == 11 && context.counts[HUNCH_RTM_LOCK] == 2);
}

static int32_t run_chunk(int32_t uncommitted) {
  int32_t outcome = HUNCH_RTM_OTHER;
  for (int i = 0; i < TRIES && is_chance(outcome); i++) {
    outcome = hunch_rtm_begin_chunk(0);
    if (outcome == HUNCH_RTM_STARTED) {
      write_x();
      hunch_rtm_end_chunk(uncommitted);
      return HUNCH_RTM_COMMITTED;
    }
  }
  return outcome;
}

static void a_chunk_commits_only_in_its_turn(void) {
  reset(11);
  CHECK(run_chunk(1) == HUNCH_RTM_ORDER && x == 1);
  CHECK(run_chunk(0) == HUNCH_RTM_COMMITTED && x == 9 && lock == 11);
}

static void a_dry_run_is_no_transaction(void) {
  reset(11);
  CHECK(hunch_rtm_begin(&context, 1) == HUNCH_RTM_STARTED);
  CHECK(hunch_rtm_begin_chunk(1) == HUNCH_RTM_STARTED);
  write_x_and_abort();
  hunch_rtm_end_chunk(0);
  CHECK(x == 9 && lock == 11);
}

static void end_and_abort_do_nothing_outside_a_transaction(void) {
  reset(10);
  hunch_rtm_end(&context, true);
  hunch_rtm_abort();
  CHECK(lock == 10 && context.counts[HUNCH_RTM_COMMITTED] == 0);
}

int main(void) {
  require_transactions();
  a_commit_writes_in_order_and_advances_the_sequence();
  reads_are_checked_by_value_once_the_sequence_has_moved();
  an_abort_takes_back_the_writes_before_it();
  counts_that_do_not_fit_the_log_are_refused();
  a_cell_is_only_its_own_bytes_at_any_alignment();
  reductions_are_javas();
  only_a_body_that_wrote_advances_the_sequence();
  an_aborted_body_leaves_no_trace();
  nothing_starts_while_software_holds_the_lock();
  a_chunk_commits_only_in_its_turn();
  a_dry_run_is_no_transaction();
  end_and_abort_do_nothing_outside_a_transaction();
}
