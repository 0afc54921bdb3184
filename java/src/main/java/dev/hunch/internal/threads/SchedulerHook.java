package dev.hunch.internal.threads;

/** Lets a test hold a thread at a chosen step of the scheduler, to force an interleaving. */
@FunctionalInterface
public interface SchedulerHook {
  /** Not a lambda, which would take milliseconds to link in a new JVM. */
  SchedulerHook NONE =
      new SchedulerHook() {
        @Override
        public void reached(Step step, long chunk) {}
      };

  enum Step {
    /** The chunk is about to run ahead. */
    RUN_AHEAD,

    /** It has run ahead and been left in its slot. */
    LEFT,

    /** It is the head and is about to be validated, or to run in place. */
    BECOME_HEAD,

    /** It is the head, and has offered the parts of a task to idle threads. */
    SHARE,

    /** Some thread has done one of those parts. */
    PART_DONE,

    /** All of it is in memory, and the next chunk is about to become the head. */
    RETIRE
  }

  void reached(Step step, long chunk);
}
