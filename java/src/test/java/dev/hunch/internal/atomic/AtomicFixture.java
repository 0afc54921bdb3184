package dev.hunch.internal.atomic;

import dev.hunch.AtomicStats;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import java.lang.foreign.Arena;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each test of a subclass under every {@link AtomicSetup}. */
@ParameterizedClass
@MethodSource("dev.hunch.internal.atomic.AtomicSetup#all")
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class AtomicFixture {
  /** What a test's block throws to be undone. */
  static final class Refusal extends Exception {}

  final Arena arena = Arena.ofAuto();
  final LongArray cells = LongArray.allocate(arena, 4);

  @Parameter AtomicSetup setup;
  Hunch hunch;
  private AtomicStats before;

  @BeforeEach
  final void openFixture() {
    hunch = setup.builder().build();
    before = AtomicStats.total();
  }

  @AfterEach
  final void closeFixture() {
    hunch.close();
  }

  /** What the blocks of this test have done so far. */
  final AtomicStats stats() {
    return AtomicStats.total().minus(before);
  }

  /** Runs a block, then makes it throw, and catches that. */
  final void runAndUndo(Block<RuntimeException> block) {
    try {
      hunch.atomically(
          tx -> {
            block.run(tx);
            throw new Refusal();
          });
    } catch (Refusal expected) {
      return;
    }
    throw new AssertionError("The block's exception was lost");
  }
}
