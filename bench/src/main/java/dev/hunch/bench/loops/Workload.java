package dev.hunch.bench.loops;

import dev.hunch.Hunch;
import java.lang.foreign.Arena;
import java.util.Optional;

/**
 * A loop and its input, in several versions. Each version writes its own copy of the state, and all
 * list their outputs in the same order.
 *
 * <p>The plain {@code for} loop and the lambda for {@code forEach} should call the same body
 * method.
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
