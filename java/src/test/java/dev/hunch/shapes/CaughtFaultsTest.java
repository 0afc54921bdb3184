package dev.hunch.shapes;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxSegment;
import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is wrong with an access, a body catches what it would on one thread, unspecialised. */
class CaughtFaultsTest {
  private static final int COUNT = 4 * Hunches.CHUNK;
  private static final int LENGTH = 4;
  private static final long[] INDICES = {1, -1, LENGTH, 1L << 32, Long.MIN_VALUE};

  private enum Backing {
    NATIVE,
    HEAP,
    BYTES,
    CLOSED
  }

  private enum Access {
    GET,
    SET,
    ADD,
    BARE_GET,
    BARE_SET,
    COPY_OUT,
    COPY_IN,
    ZERO,
    FILL,
    COPY_NOTHING_OUT,
    COPY_NOTHING_IN,
    ZERO_NOTHING,
    SEGMENT_GET,
    SEGMENT_SET,
    MISALIGNED_GET,
    MISALIGNED_SET
  }

  private record Target(LongArray array, TxSegment memory) {}

  private long ranAhead;

  static Stream<Arguments> settings() {
    return Stream.concat(
        Hunches.protocols().stream().map(name -> Arguments.of("hunch.protocol", name, "on")),
        Stream.of("on", "off").map(mode -> Arguments.of("hunch.side-effects", "trust", mode)));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void everyAccessFailsAlike(String key, String value, String specialize) {
    Hunch.Builder eager =
        Hunches.eager().threads(2).option(key, value).option("hunch.specialize", specialize);
    Map<String, Integer> expected =
        outcomes(Hunch.builder().threads(1).option("hunch.specialize", "off"));

    assertThat(outcomes(eager)).containsAllEntriesOf(expected);
    assertThat(expected.values()).contains(0).anyMatch(fault -> fault != 0);
    assertThat(ranAhead).isPositive();
  }

  private Map<String, Integer> outcomes(Hunch.Builder settings) {
    Map<String, Integer> outcomes = new TreeMap<>();
    try (Hunch hunch = settings.build()) {
      for (Backing backing : Backing.values()) {
        for (boolean readOnly : new boolean[] {false, true}) {
          Target target = target(backing, readOnly);
          for (Access access : Access.values()) {
            for (long index : INDICES) {
              String name = "%s %s at %d, read-only %b".formatted(backing, access, index, readOnly);
              int[] faults = run(hunch, target, access, index);
              assertThat(faults).as(name).containsOnly(faults[0]);
              outcomes.put(name, faults[0]);
            }
          }
        }
      }
    }
    return outcomes;
  }

  private int[] run(Hunch hunch, Target target, Access access, long index) {
    IntArray faults = IntArray.wrap(new int[COUNT]);
    ranAhead +=
        hunch
            .forRange(
                0,
                COUNT,
                (tx, i) -> {
                  try {
                    perform(tx, target, access, index);
                  } catch (IllegalArgumentException
                      | IllegalStateException
                      | IndexOutOfBoundsException fault) {
                    faults.set(tx, i, fault.getClass().getName().hashCode());
                  }
                })
            .speculativeIterations();
    return faults.toArray();
  }

  private static void perform(Tx tx, Target target, Access access, long index) {
    LongArray array = target.array();
    long offset = index * Long.BYTES;
    switch (access) {
      case GET -> array.get(tx, index);
      case SET -> array.set(tx, index, 1);
      case ADD -> array.add(tx, index, 1);
      case BARE_GET -> array.get(index);
      case BARE_SET -> array.set(index, 1);
      case COPY_OUT -> array.copyTo(tx, index, new long[1], 0, 1);
      case COPY_IN -> array.copyFrom(tx, index, new long[1], 0, 1);
      case ZERO -> array.fill(tx, index, index + 1, 0);
      case FILL -> array.fill(tx, index, index + 1, 1);
      case COPY_NOTHING_OUT -> array.copyTo(tx, index, new long[1], 0, 0);
      case COPY_NOTHING_IN -> array.copyFrom(tx, index, new long[1], 0, 0);
      case ZERO_NOTHING -> array.fill(tx, index, index, 0);
      case SEGMENT_GET -> target.memory().get(tx, JAVA_LONG, offset);
      case SEGMENT_SET -> target.memory().set(tx, JAVA_LONG, offset, 1);
      case MISALIGNED_GET -> target.memory().get(tx, JAVA_LONG, offset + 1);
      case MISALIGNED_SET -> target.memory().set(tx, JAVA_LONG, offset + 1, 1);
    }
  }

  private static Target target(Backing backing, boolean readOnly) {
    try (Arena closing = Arena.ofShared()) {
      MemorySegment segment =
          switch (backing) {
            case NATIVE -> Arena.ofAuto().allocate(JAVA_LONG, LENGTH);
            case HEAP -> MemorySegment.ofArray(new long[LENGTH]);
            case BYTES -> MemorySegment.ofArray(new byte[LENGTH * Long.BYTES]);
            case CLOSED -> closing.allocate(JAVA_LONG, LENGTH);
          };
      MemorySegment view = readOnly ? segment.asReadOnly() : segment;
      return new Target(LongArray.wrap(view), TxSegment.wrap(view));
    }
  }
}
