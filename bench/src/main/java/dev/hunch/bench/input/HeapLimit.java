package dev.hunch.bench.input;

import java.nio.file.Path;
import java.util.function.DoubleSupplier;

/** Refuses a file whose workloads would not fit in the heap, long before the heap is full. */
public final class HeapLimit {
  /** What the hull and the triangulation hold together, in all their versions. */
  static final int BYTES_PER_POINT = 600;

  /** The rest of a file is estimated whenever its items have taken this much more heap. */
  private static final long BYTES_PER_SAMPLE = 16 << 20;

  private final Path path;
  private final long heapBytes;
  private final DoubleSupplier sizeOverBytesRead;
  private long items;
  private long bytes;

  HeapLimit(Path path, long heapBytes, DoubleSupplier sizeOverBytesRead) {
    this.path = path;
    this.heapBytes = heapBytes;
    this.sizeOverBytesRead = sizeOverBytesRead;
  }

  /** Checks what the header on {@code line} claims. */
  public void require(long line, String claim, double neededBytes) throws BadFileException {
    if (neededBytes > heapBytes) {
      throw new BadFileException(path, line, shortage(claim, neededBytes));
    }
  }

  /**
   * Counts an item of a file that has no such header, and assumes that the rest of the file is as
   * dense.
   */
  void count(String pluralName, long itemBytes) throws BadFileException {
    items++;
    bytes += itemBytes;
    if (bytes % BYTES_PER_SAMPLE < itemBytes || bytes > heapBytes) {
      // A pipe has no size.
      double scale = Math.max(1, sizeOverBytesRead.getAsDouble());
      if (scale * bytes > heapBytes) {
        String claim = "a file of about %,.0f %s".formatted(scale * items, pluralName);
        throw new BadFileException(path, shortage(claim, scale * bytes));
      }
    }
  }

  private String shortage(String claim, double neededBytes) {
    return "%s needs about %,.0f MiB of memory, and the heap has %,d MiB (JAVA_OPTS=-Xmx... sets it)"
        .formatted(claim, neededBytes / (1 << 20), heapBytes >> 20);
  }
}
