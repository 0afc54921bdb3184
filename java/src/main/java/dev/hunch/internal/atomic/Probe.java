package dev.hunch.internal.atomic;

/** Lets a test hold a thread at a chosen step of a transaction, to force an interleaving. */
@FunctionalInterface
interface Probe {
  Probe NONE = _ -> {};

  enum Step {
    /** A cell has been loaded, and the load is about to be checked. */
    LOADED,
    /** The body has returned. */
    COMMIT,
    /** The commit can no longer fail, and the writes that waited are about to land. */
    WRITE_BACK,
    /** They have landed, and other threads are about to be let at them. */
    RELEASE,
    /** The attempt has failed, and what it wrote in place is about to be undone. */
    UNDO
  }

  void reached(Step step);
}
