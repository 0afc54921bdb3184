package dev.hunch.internal.atomic;

import dev.hunch.internal.threads.Backoff;
import java.util.concurrent.locks.Lock;

/** Lets a test hold a thread at a chosen step of a transaction, to force an interleaving. */
@FunctionalInterface
public interface TransactionHook {
  TransactionHook NONE = _ -> {};

  enum Step {
    /** A cell has been loaded, and the load is about to be checked. */
    LOADED,
    /** The body has returned, and its allocations and frees are applied. */
    COMMIT,
    /** The commit can no longer fail, and the buffered writes are about to be stored. */
    WRITE_BACK,
    /** The writes are in memory, and other threads are about to get access to them. */
    RELEASE,
    /** The attempt has failed, and what it wrote in place is about to be undone. */
    UNDO,
    /** The failed attempt no longer holds up a serial run, and the next is about to start. */
    RETRY
  }

  void reached(Step step);

  /** One round of a wait for another transaction, as in {@link Backoff#pause}. */
  default int pause(int rounds) {
    return Backoff.pause(rounds);
  }

  default void lock(Lock gate) {
    gate.lock();
  }
}
