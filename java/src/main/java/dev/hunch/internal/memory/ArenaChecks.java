package dev.hunch.internal.memory;

import java.lang.foreign.MemorySegment;
import java.nio.Buffer;

/**
 * The checks of its arena that every access to a buffer makes, for specialised code to make once
 * beforehand, to no effect but on the JIT.
 *
 * <p>The JDK's code for them serves all the buffers of the JVM, with and without arenas, so the JIT
 * has seen them go both ways and leaves them in the loop: ten instructions for each access. Here
 * they have only ever gone one way, and so settle the others up to the next call.
 */
public final class ArenaChecks {
  private static final int REHEARSALS = 10_000;

  private ArenaChecks() {}

  /** Called once, since the JIT inlines only what it has seen run often, and has all classes of. */
  public static void rehearse() {
    var _ = Class.forName(Buffer.class.getModule(), "jdk.internal.access.foreign.UnmapperProxy");
    Buffer bytes = MemorySegment.NULL.asByteBuffer();
    Buffer doubles = MemorySegment.NULL.asByteBuffer().asDoubleBuffer();
    for (int i = 0; i < REHEARSALS; i++) {
      var _ = isOpen(i % 2 == 0 ? bytes : doubles);
    }
  }

  /** Whether the arena of a direct buffer is open. */
  public static boolean isOpen(Buffer buffer) {
    MemorySegment segment = MemorySegment.ofBuffer(buffer);
    return segment.isAccessibleBy(Region.STRANGER) && segment.scope().isAlive();
  }
}
