/* Begins, commits and aborts transactions, and counts them by outcome. */
#include <immintrin.h>
#include <stdatomic.h>

#include "hunch_rtm.h"

#include "cell.inc"

static int32_t count(struct hunch_rtm_context *context, int32_t result) {
  uint64_t *counter = &context->counts[result & ~HUNCH_RTM_MAY_RETRY];
  __atomic_store_n(counter, *counter + 1, __ATOMIC_RELAXED);
  return result;
}

static int32_t cause_of(unsigned status) {
  if (status & _XABORT_EXPLICIT) {
    /* Other code in the transaction, such as an elided mutex, has abort codes of its own. */
    int32_t code = (int32_t)_XABORT_CODE(status);
    bool ours = code == HUNCH_RTM_LOCK || code == HUNCH_RTM_VALIDATION ||
                code == HUNCH_RTM_UNSUPPORTED || code == HUNCH_RTM_ORDER;
    return ours ? code : HUNCH_RTM_OTHER;
  }
  if (status & _XABORT_CAPACITY) {
    return HUNCH_RTM_CAPACITY;
  }
  return status & _XABORT_CONFLICT ? HUNCH_RTM_CONFLICT : HUNCH_RTM_OTHER;
}

static uint64_t sequence(const struct hunch_rtm_context *context) {
  return __atomic_load_n(context->lock, __ATOMIC_ACQUIRE);
}

static inline int32_t start(void) {
  unsigned status = _xbegin();
  if (status != _XBEGIN_STARTED) {
    return cause_of(status) | (status & _XABORT_RETRY ? HUNCH_RTM_MAY_RETRY : 0);
  }
  /* The compiler must not move an access before the start. */
  atomic_signal_fence(memory_order_seq_cst);
  return HUNCH_RTM_STARTED;
}

static inline int32_t begin(struct hunch_rtm_context *context) {
  int32_t result = start();
  if (result != HUNCH_RTM_STARTED) {
    return count(context, result);
  }
  /*
   * The lock is read first, so a software commit that takes it later aborts this transaction. Code
   * that had seen half of a write-back could do anything, even reach an XEND.
   */
  if (sequence(context) & 1) {
    _xabort(HUNCH_RTM_LOCK);
  }
  return HUNCH_RTM_STARTED;
}

static inline int32_t end(struct hunch_rtm_context *context, bool wrote) {
  if (wrote) {
    /* Without this, a software block could read one cell before the commit and another after it. */
    __atomic_store_n(context->lock, sequence(context) + 2, __ATOMIC_RELEASE);
  }
  /* The compiler must not move an access after the end. */
  atomic_signal_fence(memory_order_seq_cst);
  _xend();
  return count(context, HUNCH_RTM_COMMITTED);
}

int32_t hunch_rtm_commit(struct hunch_rtm_context *context, uint64_t snapshot, int32_t reads,
                         int32_t writes, void *held0, void *held1, void *held2, void *held3) {
  (void)held0, (void)held1, (void)held2, (void)held3;
  if (reads < 0 || writes < 0 || reads > HUNCH_RTM_LOG_CELLS - writes) {
    return count(context, HUNCH_RTM_UNSUPPORTED);
  }
  int32_t outcome = begin(context);
  if (outcome != HUNCH_RTM_STARTED) {
    return outcome;
  }
  if (sequence(context) != snapshot) {
    for (int32_t i = 0; i < reads; i++) {
      if (!is_unchanged(&context->log[i])) {
        _xabort(HUNCH_RTM_VALIDATION);
      }
    }
  }
  for (int32_t i = reads; i < reads + writes; i++) {
    if (!apply(&context->log[i])) {
      _xabort(HUNCH_RTM_UNSUPPORTED);
    }
  }
  return end(context, writes > 0);
}

int32_t hunch_rtm_begin(struct hunch_rtm_context *context, int32_t dry) {
  return dry ? HUNCH_RTM_STARTED : begin(context);
}

void hunch_rtm_end(struct hunch_rtm_context *context, int32_t wrote) {
  if (_xtest()) {
    end(context, wrote != 0);
  }
}

int32_t hunch_rtm_begin_chunk(int32_t dry) { return dry ? HUNCH_RTM_STARTED : start(); }

void hunch_rtm_end_chunk(int32_t uncommitted) {
  if (uncommitted != 0) {
    _xabort(HUNCH_RTM_ORDER);
  } else if (_xtest()) {
    _xend();
  }
}

void hunch_rtm_abort(void) { _xabort(HUNCH_RTM_UNSUPPORTED); }
