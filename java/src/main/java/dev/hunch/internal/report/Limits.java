package dev.hunch.internal.report;

import java.util.Optional;

/** The scheduler's answers to "what limited this loop?". */
public final class Limits {
  public static final String NESTED = "a loop inside a body runs in place, as part of that body";
  public static final String ONE_THREAD = "there is one thread (see hunch.threads)";
  public static final String BIG_ENDIAN = "speculation needs a little-endian processor";
  public static final String SHORT = "the loop is too short to share between threads";
  public static final String NEW =
      "the body is new, and is still being analysed, compiled and timed";
  public static final String MINOR =
      "it needs a rewritten copy, and takes too small a share of the time in loops to be worth one";
  public static final String INITIALISER =
      "a loop in a static initialiser runs sequentially, as other threads would wait for the class";
  public static final String BUSY = "the workers are busy with other loops";
  public static final String DEPENDENT = "iterations depend on each other too often";
  public static final String LIGHT =
      "speculation measured no faster: too little work per tracked access, or no free core";
  public static final String NO_GAIN =
      "more threads measured no faster: memory is the limit, or no core is free";
  public static final String TOO_MANY_OBJECTS =
      "the body reaches too many objects to check at each call";
  public static final String UNCHECKED = "the objects of this call could not be checked";
  public static final String CHANGING = "another thread is changing objects that the body reads";
  public static final String BUFFERS = "chunks outgrow hunch.buffer-limit";
  public static final String NO_FORKS =
      "no block was forked: there were none, or they were new and short";
  public static final String TWO_HALVES =
      "blocks that write in place share only the outermost inOrder, between two threads";
  public static final String CHECKING =
      "hunch.check is on, so each iteration runs twice on the caller";
  public static final String FORCED = "hunch.protocol is forced";
  public static final String SLOW_CALL =
      "running ahead did not pay in this call: the work was uneven, or no core was free";
  public static final String IN_ORDER = "this call ran in order, to keep the comparison up to date";
  public static final String UNPAID_WARM_UP = "its gains have not yet made up for its warm-up";
  public static final String THREADS = "the number of threads";

  private Limits() {}

  /**
   * What to try about a limit. Other limits carry their remedy, or have none. No advice may change
   * the loop's bits.
   */
  static Optional<String> adviceOn(String limit, boolean isPlain) {
    return Optional.ofNullable(
        switch (limit) {
          case NESTED -> "nothing: it is the outer loop that runs in parallel";
          case SHORT -> "move Hunch to an outer loop; this one takes only microseconds";
          case NEW -> "run it for longer; analysis and compilation take the first second or so";
          case INITIALISER -> "call the loop from a method, after the class is initialised";
          case BUSY -> "run fewer loops at once, or raise hunch.threads";
          case DEPENDENT ->
              (isPlain
                      ? "where a cell is only accumulated, use a[k] += v and read it after the loop"
                      : "where a cell is only accumulated, use add, multiply, min or max")
                  + "; a true recurrence cannot gain";
          case LIGHT ->
              "move Hunch to an outer loop, or keep data that the loop only reads apart from data"
                  + " that it writes; and check that the other cores are idle";
          case NO_GAIN -> "check that the other cores are idle";
          case BUFFERS -> "raise hunch.buffer-limit, or make each iteration touch less";
          case NO_FORKS -> "call inOrder with blocks of at least some microseconds each";
          default -> null;
        });
  }
}
