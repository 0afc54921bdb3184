package dev.hunch.bench.loops;

import dev.hunch.Hunch;
import java.lang.foreign.Arena;
import java.util.Optional;

/**
 * One loop with its input, written in several ways. Each version writes memory of its own, and all
 * list their outputs in the same order.
 */
public interface Workload {
  /** Describes the input in a few words. */
  String input();

  Version plain();

  Version hunch(Hunch hunch, Arena arena);

  default Optional<Version> handParallel(ThreadPool pool) {
    return Optional.empty();
  }

  default Optional<Version> plainOnSegment(Arena arena) {
    return Optional.empty();
  }
}
