package dev.hunch.internal.atomic.hardware;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.MemorySegment.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Collects the arenas that must stay open while native code uses addresses in them. It keeps one
 * segment of each.
 */
final class HeldArenas {
  /** As many as {@code hunch_rtm_commit} has arguments for. */
  private static final int MOST = 4;

  private static final Scope GLOBAL = Arena.global().scope();

  private final MemorySegment[] segments = new MemorySegment[MOST];
  private int count;

  void clear() {
    count = 0;
  }

  /**
   * Returns false if the segment is a Java array, which may move, or if too many arenas are held
   * already.
   */
  boolean tryHold(MemorySegment segment) {
    if (!segment.isNative()) {
      return false;
    }
    Scope scope = segment.scope();
    boolean safe = scope.equals(GLOBAL);
    for (int i = 0; i < count && !safe; i++) {
      safe = scope.equals(segments[i].scope());
    }
    if (!safe && count < MOST) {
      segments[count++] = segment;
      return true;
    }
    return safe;
  }

  MemorySegment segment(int index) {
    return index < count ? segments[index] : MemorySegment.NULL;
  }

  @Nullable Scope scope(int index) {
    return index < count ? segments[index].scope() : null;
  }
}
