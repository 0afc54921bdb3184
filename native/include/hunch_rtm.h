/*
 * Hardware transactions (x86 RTM) for atomic blocks, and for the chunks of ordered loops.
 *
 * A block runs beside NOrec's software transactions. The two kinds share one word, the sequence
 * lock. It is odd while software writes, and two higher after each commit of either kind that wrote.
 *
 * Loading the library runs no RTM instruction. Call the functions below hunch_rtm_support only
 * after it has returned HUNCH_RTM_USABLE.
 *
 * After a change here, raise HUNCH_RTM_VERSION and regenerate the bindings (docs/contributing.md).
 */
#ifndef HUNCH_RTM_H
#define HUNCH_RTM_H

#include <stdint.h>

#define HUNCH_RTM_VERSION 2

/* What hunch_rtm_support finds. */
#define HUNCH_RTM_USABLE 0
#define HUNCH_RTM_ABSENT 1
#define HUNCH_RTM_DISABLED 2
#define HUNCH_RTM_NEVER_COMMITS 3

/* How a transaction ends. */
#define HUNCH_RTM_COMMITTED 0
#define HUNCH_RTM_CONFLICT 1
#define HUNCH_RTM_CAPACITY 2
#define HUNCH_RTM_LOCK 3
#define HUNCH_RTM_VALIDATION 4
#define HUNCH_RTM_OTHER 5
#define HUNCH_RTM_UNSUPPORTED 6
#define HUNCH_RTM_ORDER 7
#define HUNCH_RTM_OUTCOMES 8

/* Added to a cause that is returned, if the processor says that another try may commit. */
#define HUNCH_RTM_MAY_RETRY 16

/* What the functions that begin a transaction return inside it. */
#define HUNCH_RTM_STARTED 255

/* An operation is a type plus a kind. The low two bits of a type are log2 of its width. */
#define HUNCH_RTM_BYTE 0
#define HUNCH_RTM_SHORT 1
#define HUNCH_RTM_INT 2
#define HUNCH_RTM_LONG 3
#define HUNCH_RTM_FLOAT 6
#define HUNCH_RTM_DOUBLE 7

/* The reductions give the bits that Java does. ADD_DOUBLE adds a double to a float. */
#define HUNCH_RTM_SET 0
#define HUNCH_RTM_ADD 8
#define HUNCH_RTM_MULTIPLY 16
#define HUNCH_RTM_MIN 24
#define HUNCH_RTM_MAX 32
#define HUNCH_RTM_ADD_DOUBLE 40

/* A log this long fills most of the first-level cache by itself. */
#define HUNCH_RTM_LOG_CELLS 1024

/* A cell, at any alignment, with the value read or the operand. Bytes above its width are ignored. */
struct hunch_rtm_cell {
  void *address;
  uint64_t value;
  uint64_t op;
};

/* What one thread at a time needs for its transactions. Any thread may read the counts. */
struct hunch_rtm_context {
  uint64_t *lock;
  uint64_t counts[HUNCH_RTM_OUTCOMES];
  struct hunch_rtm_cell log[HUNCH_RTM_LOG_CELLS];
};

/* The HUNCH_RTM_VERSION that the library was built with. */
int32_t hunch_rtm_version(void);

/* CPUID leaf 7: EBX in the low half and EDX in the high half, or 0 if there is no such leaf. */
uint64_t hunch_rtm_features(void);

/* Looks at those features and, if they offer RTM, sees whether an empty transaction commits. */
int32_t hunch_rtm_support(void);

/*
 * One transaction, whose outcome it counts and returns. It checks the first `reads` cells of the
 * log, unless the lock still equals `snapshot`, and applies the next `writes` cells in order.
 *
 * The last four arguments are not used. A Java downcall keeps the arena of each open until it
 * returns, which is how the caller keeps the cells' memory from being freed.
 */
int32_t hunch_rtm_commit(struct hunch_rtm_context *context, uint64_t snapshot, int32_t reads,
                         int32_t writes, void *held0, void *held1, void *held2, void *held3);

/*
 * Starts a transaction and returns HUNCH_RTM_STARTED. If that aborts, the processor undoes all that
 * the thread has done since, and this call returns again, with the cause, which it has counted.
 *
 * A `dry` run starts none, and returns the same. So the JVM can link and compile the very code that
 * will run in a transaction, which it cannot do inside one.
 */
int32_t hunch_rtm_begin(struct hunch_rtm_context *context, int32_t dry);

/* Commits what hunch_rtm_begin started, and counts that. Outside a transaction it does nothing. */
void hunch_rtm_end(struct hunch_rtm_context *context, int32_t wrote);

/* Like hunch_rtm_begin, for a chunk of an ordered loop. It reads no lock and counts nothing. */
int32_t hunch_rtm_begin_chunk(int32_t dry);

/*
 * Commits a chunk in its turn, and otherwise aborts it as HUNCH_RTM_ORDER. The caller has counted
 * the earlier chunks that are `uncommitted` inside the transaction. Outside one this does nothing.
 */
void hunch_rtm_end_chunk(int32_t uncommitted);

/* Aborts either kind as HUNCH_RTM_UNSUPPORTED. Outside a transaction it does nothing. */
void hunch_rtm_abort(void);

#endif
