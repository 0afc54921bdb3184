package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.IntAction;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Segments whose memory is not what it seems, or does not stay. */
class NativeMemoryTest extends RewrittenFixture {
  @TempDir Path directory;

  private FileChannel newFile() throws IOException {
    Path file = Files.write(Files.createTempFile(directory, "cells", ""), new byte[8 * N]);
    return FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
  }

  /** Each iteration adds one to what an earlier one wrote, if the two are the same memory. */
  private void assertActAsOneMemory(MemorySegment in, MemorySegment out) {
    long[] sum = {0};

    var _ =
        hunch.forEach(
            0,
            N,
            i -> {
              long value = i < 20 ? 0 : in.getAtIndex(JAVA_LONG, i - 20L) + 1;
              out.setAtIndex(JAVA_LONG, i, value);
              sum[0] += value;
            });

    long[] wanted = IntStream.range(0, N).mapToLong(i -> i / 20).toArray();
    assertThat(out.toArray(JAVA_LONG)).isEqualTo(wanted);
    assertThat(sum).containsExactly(Arrays.stream(wanted).sum());
  }

  @Test
  void twoMappingsOfOneFile() throws IOException {
    try (FileChannel file = newFile();
        Arena arena = Arena.ofShared()) {
      assertActAsOneMemory(
          file.map(FileChannel.MapMode.READ_ONLY, 0, 8 * N, arena),
          file.map(FileChannel.MapMode.READ_WRITE, 0, 8 * N, arena));
    }
  }

  @Test
  void typedViewsOfTwoMappingsOfOneFile() throws IOException {
    try (FileChannel file = newFile()) {
      assertActAsOneMemory(
          MemorySegment.ofBuffer(file.map(FileChannel.MapMode.READ_WRITE, 0, 8 * N).asLongBuffer()),
          MemorySegment.ofBuffer(
              file.map(FileChannel.MapMode.READ_WRITE, 0, 8 * N).asLongBuffer()));
    }
  }

  @Test
  void aSegmentAndOneOfItsBuffer() {
    MemorySegment out = Arena.ofAuto().allocate(JAVA_LONG, N);

    assertActAsOneMemory(MemorySegment.ofBuffer(out.asByteBuffer()), out);
  }

  @Test
  void aConfinedArena() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment cells = arena.allocate(JAVA_LONG, N);

      assertActAsOneMemory(cells, cells);
    }
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker") // The body closes it.
  void anArenaThatTheBodyCloses() {
    Arena arena = Arena.ofShared();
    MemorySegment sums = arena.allocate(JAVA_LONG, BINS);
    long[] done = {0};
    IntAction<RuntimeException> body =
        i -> {
          sums.setAtIndex(JAVA_LONG, i % BINS, i);
          done[0]++;
          if (i == 200) {
            arena.close();
          }
        };

    assertThatThrownBy(() -> hunch.forEach(0, N, body)).isInstanceOf(IllegalStateException.class);
    assertThat(done).containsExactly(201);
  }

  @Test
  void anIndexThatIsInBoundsOnlyIfCutToAnInt() {
    assertThrowsAtEachFault(
        IndexOutOfBoundsException.class,
        d ->
            i -> {
              long index = d.bin[i] + (i == d.fault ? 1L << 32 : 0);
              d.segment.setAtIndex(
                  JAVA_DOUBLE, index, d.segment.getAtIndex(JAVA_DOUBLE, index) + 1);
            });
  }
}
