package dev.hunch.bench.measure;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.DoubleArray;
import dev.hunch.IntArray;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Optional;

/** An array that a loop writes. It remembers what it held when it was declared an output. */
public final class Output {
  private final MemorySegment memory;
  private final ValueLayout element;
  private final MemorySegment initial;

  private Output(MemorySegment memory, ValueLayout element) {
    this.memory = memory;
    this.element = element;
    initial = MemorySegment.ofArray(new long[Math.toIntExact(Math.ceilDiv(size(), Long.BYTES))]);
    initial.copyFrom(memory);
  }

  public static Output of(double[] array) {
    return ofDoubles(MemorySegment.ofArray(array));
  }

  public static Output of(DoubleArray array) {
    return ofDoubles(array.segment());
  }

  public static Output ofDoubles(MemorySegment memory) {
    return new Output(memory, JAVA_DOUBLE);
  }

  public static Output of(int[] array) {
    return new Output(MemorySegment.ofArray(array), JAVA_INT);
  }

  public static Output of(IntArray array) {
    return new Output(array.segment(), JAVA_INT);
  }

  void reset() {
    MemorySegment.copy(initial, JAVA_BYTE, 0, memory, JAVA_BYTE, 0, size());
  }

  /** Describes the first element whose bits differ. All NaNs count as equal. */
  Optional<String> differenceFrom(Output expected) {
    if (size() != expected.size()) {
      return Optional.of("it has %d bytes, not %d".formatted(size(), expected.size()));
    }
    long from = 0;
    while (true) {
      long mismatch = MemorySegment.mismatch(memory, from, size(), expected.memory, from, size());
      if (mismatch < 0) {
        return Optional.empty();
      }
      long index = (from + mismatch) / element.byteSize();
      // Double.equals tells 0.0 from -0.0, but not one NaN from another.
      if (!at(index).equals(expected.at(index))) {
        return Optional.of(
            "element %d is %s, not %s".formatted(index, at(index), expected.at(index)));
      }
      from = (index + 1) * element.byteSize();
    }
  }

  private Object at(long index) {
    if (element instanceof ValueLayout.OfDouble) {
      return memory.getAtIndex(JAVA_DOUBLE, index);
    }
    return memory.getAtIndex(JAVA_INT, index);
  }

  private long size() {
    return memory.byteSize();
  }
}
