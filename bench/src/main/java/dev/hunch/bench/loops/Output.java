package dev.hunch.bench.loops;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.DoubleArray;
import dev.hunch.IntArray;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * An array or a field that a loop writes. It can be compared with another, and reset to its first
 * content.
 */
public final class Output {
  private final Supplier<MemorySegment> content;
  private final ValueLayout element;
  private final Runnable reset;

  private Output(Supplier<MemorySegment> content, ValueLayout element, Runnable reset) {
    this.content = content;
    this.element = element;
    this.reset = reset;
  }

  private static Output ofArray(MemorySegment memory, ValueLayout element) {
    long size = memory.byteSize();
    var initial = MemorySegment.ofArray(new long[Math.toIntExact(Math.ceilDiv(size, Long.BYTES))]);
    initial.copyFrom(memory);
    return new Output(() -> memory, element, () -> MemorySegment.copy(initial, 0, memory, 0, size));
  }

  public static Output ofField(IntSupplier getter, IntConsumer setter) {
    int initial = getter.getAsInt();
    return new Output(
        () -> MemorySegment.ofArray(new int[] {getter.getAsInt()}),
        JAVA_INT,
        () -> setter.accept(initial));
  }

  public static Output of(double[] array) {
    return ofDoubles(MemorySegment.ofArray(array));
  }

  public static Output of(DoubleArray array) {
    return ofDoubles(array.segment());
  }

  public static Output ofDoubles(MemorySegment memory) {
    return ofArray(memory, JAVA_DOUBLE);
  }

  public static Output of(int[] array) {
    return ofArray(MemorySegment.ofArray(array), JAVA_INT);
  }

  public static Output of(IntArray array) {
    return ofArray(array.segment(), JAVA_INT);
  }

  void reset() {
    reset.run();
  }

  /** Describes the first element whose bits differ. All NaNs count as equal. */
  Optional<String> differenceFrom(Output expected) {
    MemorySegment found = content.get();
    MemorySegment right = expected.content.get();
    long size = found.byteSize();
    if (size != right.byteSize()) {
      return Optional.of("it has %d bytes, not %d".formatted(size, right.byteSize()));
    }
    long from = 0;
    while (true) {
      long mismatch = MemorySegment.mismatch(found, from, size, right, from, size);
      if (mismatch < 0) {
        return Optional.empty();
      }
      long index = (from + mismatch) / element.byteSize();
      // Double.equals tells 0.0 from -0.0, but not one NaN from another.
      if (!at(found, index).equals(at(right, index))) {
        return Optional.of(
            "element %d is %s, not %s".formatted(index, at(found, index), at(right, index)));
      }
      from = (index + 1) * element.byteSize();
    }
  }

  private Object at(MemorySegment memory, long index) {
    if (element instanceof ValueLayout.OfDouble) {
      return memory.getAtIndex(JAVA_DOUBLE, index);
    }
    return memory.getAtIndex(JAVA_INT, index);
  }
}
