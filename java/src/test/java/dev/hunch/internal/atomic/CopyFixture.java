package dev.hunch.internal.atomic;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs each test of a subclass under every algorithm, with nothing trusted. A block that calls
 * {@link #onlyAsCopy} runs serially unless it runs as a copy, so a count of no serial runs shows
 * that it did.
 */
@ParameterizedClass
@EnumSource(AlgorithmName.class)
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class CopyFixture {
  final Arena arena = Arena.ofAuto();
  final LongArray cells = LongArray.allocate(arena, 4);

  @Parameter AlgorithmName algorithm;
  Hunch hunch;
  private AtomicStats before;

  /** Never set, but the analysis cannot know that. */
  @SuppressWarnings("FieldCanBeFinal")
  private boolean hasEffect = false;

  int effects;

  @BeforeEach
  final void openFixture() {
    hunch = Hunches.eager().option("hunch.atomic", algorithm.name().replace('_', '-')).build();
    before = AtomicStats.total();
  }

  @AfterEach
  final void closeFixture() {
    hunch.close();
  }

  final AtomicStats stats() {
    return AtomicStats.total().minus(before);
  }

  final void onlyAsCopy() {
    if (hasEffect) {
      effects++;
    }
  }

  /** Runs a reader again and again beside a writer on another thread. */
  static void race(Runnable writer, Runnable reader, BooleanSupplier isEnough) {
    AtomicBoolean done = new AtomicBoolean();
    var other =
        CompletableFuture.runAsync(
            () -> {
              while (!done.get()) {
                writer.run();
              }
            },
            Thread.ofPlatform().daemon()::start);
    try {
      while (!isEnough.getAsBoolean() && !other.isDone() && !Thread.interrupted()) {
        reader.run();
      }
    } finally {
      done.set(true);
    }
    other.join();
  }
}
