package dev.hunch.internal.run.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.run.Round;
import org.junit.jupiter.api.Test;

class ChunkTest {
  /** With the governor off, the caller waits for a claimed chunk with no time-out. */
  @Test
  void aWorkerThatRunsOutOfMemoryOutsideTheBodyStillHandsOverItsChunk() {
    Round round = new Round();
    round.count = 64;
    CopyJob.Plan plan = new CopyJob.Plan(null, null, null, false, null, 2, 16, 1, 1, 1, true);
    CopyJob job = new CopyJob(plan, round, null, ChunkProtocol.NONE, null);
    ProtocolChunk failing =
        new ProtocolChunk() {
          @Override
          public void begin(ChunkRun run, int first, boolean isHead) {
            throw new OutOfMemoryError();
          }
        };
    Chunk chunk = new Chunk(job, round, null, new ChunkRun(1 << 20, null), failing);
    chunk.claim(16, 16);

    try {
      chunk.runAhead(1);
    } catch (OutOfMemoryError full) {
      throw new AssertionError("the chunk was left claimed", full);
    }

    assertThat(chunk.isDone()).isTrue();
    assertThat(chunk.isOutdated()).as("the caller will squash it").isTrue();
  }
}
