package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The caller replays writes in order, so a copy may write a file that it knows by one address. */
class MappedFilesTest extends RewrittenFixture {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileThatIsReadAndWritten(boolean isMappedTwice) throws IOException {
    long[] expected = new long[N];
    for (int i = 0; i < N; i++) {
      expected[i] = expected[sourceOf(i)] + i;
    }
    try (Arena arena = Arena.ofShared();
        FileChannel file = FileChannel.open(directory.resolve("cells"), CREATE_NEW, READ, WRITE)) {
      MemorySegment out = file.map(READ_WRITE, 0, 8L * N, arena);
      MemorySegment in = isMappedTwice ? file.map(READ_WRITE, 0, 8L * N, arena) : out;

      Report report =
          hunch.forEach(
              0, N, i -> out.setAtIndex(JAVA_LONG, i, in.getAtIndex(JAVA_LONG, sourceOf(i)) + i));

      assertThat(out.toArray(JAVA_LONG)).isEqualTo(expected);
      assertThat(report.speculativeIterations() == 0).as("%s", report).isEqualTo(isMappedTwice);
    }
  }

  private static int sourceOf(int i) {
    return i % 5 == 4 ? i - 3 : i;
  }
}
