package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.BufferPool.Block;
import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.MemorySegment;

/** Equal tables, zeroed and indexed by {@link KeySpace#hash}, that all chunks of a run share. */
record SharedTables(MemorySegment memory, long bytesEach) {
  private static final long MIN_BYTES = Settings.MIN_SIGNATURE_BITS / Byte.SIZE;
  private static final long MAX_AUTO_SIGNATURE_BYTES = 8 << 10;

  /** The largest tables, of a power of two up to {@code maxBytes}, that the limit allows. */
  static SharedTables atMost(RunContext run, int count, long maxBytes) throws CannotSpeculate {
    long fitting = Long.highestOneBit(run.tables().limit() / count);
    return exactly(run.tables(), count, Math.clamp(fitting, MIN_BYTES, maxBytes));
  }

  static SharedTables forSignatures(RunContext run, int count) throws CannotSpeculate {
    int bits = run.settings().signatureBits();
    return bits == Settings.AUTO_SIGNATURE_BITS
        ? atMost(run, count, MAX_AUTO_SIGNATURE_BYTES)
        : exactly(run.tables(), count, bits / Byte.SIZE);
  }

  private static SharedTables exactly(BufferPool pool, int count, long bytesEach)
      throws CannotSpeculate {
    long bytes = count * bytesEach;
    pool.reclaim();
    Block block = pool.lend();
    if (!block.reserve(bytes)) {
      throw new CannotSpeculate(
          "hunch.buffer-limit leaves no room for the protocol's tables of " + bytes + " bytes");
    }
    return new SharedTables(block.memory().asSlice(0, bytes).fill((byte) 0), bytesEach);
  }

  MemorySegment table(int index) {
    return memory.asSlice(index * bytesEach, bytesEach);
  }
}
