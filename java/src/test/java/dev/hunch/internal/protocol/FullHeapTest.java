package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import java.io.File;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The program may have filled the heap since a protocol was given room for its tables. */
class FullHeapTest {
  @TempDir Path directory;

  static final class GrowingTables {
    /** So many copies call for a table of 9 MiB. */
    private static final int COPIES = 1 << 15;

    private static final int PIECE_BYTES = 1 << 18;
    private static final int FREE_PIECES = 16;
    private static final Deque<byte[]> BALLAST = new ArrayDeque<>(1 << 10);

    private GrowingTables() {}

    public static void main(String[] args) throws CannotSpeculate {
      ManualRun run = new ManualRun(MemorySegment.ofArray(new long[COPIES]), "version-copy");
      Chunk chunk = run.ahead(0);
      boolean isFirstKept = loadAll(chunk).set(0, 1).finish();
      nearlyFillHeap();
      boolean isSecondKept = loadAll(chunk.restart()).set(0, 2).finish();
      System.out.println(isFirstKept + " " + isSecondKept + " " + run.cell(0));
    }

    private static Chunk loadAll(Chunk chunk) {
      for (int cell = 1; cell < COPIES; cell++) {
        var _ = chunk.tries(ManualRun.GET, (long) cell * Long.BYTES, 0);
      }
      return chunk;
    }

    private static void nearlyFillHeap() {
      try {
        while (true) {
          BALLAST.push(new byte[PIECE_BYTES]);
        }
      } catch (OutOfMemoryError full) {
        for (int piece = 0; piece < FREE_PIECES; piece++) {
          BALLAST.pop();
        }
      }
    }
  }

  static final class LargeSignatures {
    private LargeSignatures() {}

    public static void main(String[] args) {
      try {
        var _ = new ManualRun("signature", "hunch.signature-bits", "16777216");
      } catch (CannotSpeculate lack) {
        System.out.println(lack.getMessage());
      }
    }
  }

  @Test
  void aVersionTableThatCannotGrowServesAsItIs() throws Exception {
    assertThat(runInSmallHeap(GrowingTables.class)).contains("true true 2");
  }

  @Test
  void tablesThatCannotBeMadeAreAReasonToRunInOrder() throws Exception {
    assertThat(runInSmallHeap(LargeSignatures.class)).contains("the heap has no room");
  }

  private String runInSmallHeap(Class<?> main) throws Exception {
    String path =
        String.join(
            File.pathSeparator,
            Jdk.LIBRARY,
            Jdk.locationOf(main),
            System.getProperty("java.class.path"));
    return Jdk.java(directory, "-Xmx48m", "-XX:+UseSerialGC", "-cp", path, main.getName());
  }
}
