package dev.hunch.internal.loop;

/** The scheduler's answers to "what limited this loop?". */
final class Limits {
  static final String NESTED = "a loop inside a body runs in place, as part of that body";
  static final String ONE_THREAD = "there is one thread (see hunch.threads)";
  static final String BIG_ENDIAN = "speculation needs a little-endian processor";
  static final String SHORT = "the loop is too short to share between threads";
  static final String NEW = "the body is new, and runs sequentially until it is analysed and timed";
  static final String INITIALISER =
      "a loop in a static initialiser runs sequentially, as other threads would wait for the class";
  static final String BUSY = "the workers are busy with other loops";
  static final String DEPENDENT = "iterations depend on each other too often";
  static final String LIGHT =
      "speculation measured no faster: too little work per tracked access, or no free core";
  static final String BUFFERS = "chunks outgrow hunch.buffer-limit";
  static final String NO_FORKS = "no block was forked: there were none, or they were new and short";
  static final String CHECKING = "hunch.check is on, so each iteration runs twice on the caller";
  static final String THREADS = "the number of threads";

  private Limits() {}
}
