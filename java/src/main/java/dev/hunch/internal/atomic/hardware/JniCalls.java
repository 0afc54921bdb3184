package dev.hunch.internal.atomic.hardware;

import java.lang.foreign.MemorySegment.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Calls the native module through JNI; the C side is {@code jni_binding.c}. The module must be
 * loaded first.
 */
final class JniCalls {
  /** Whether this JDK has the internal methods that the C side needs to keep an arena open. */
  static final boolean LINKED = link();

  private JniCalls() {}

  static int commit(RtmContext context, long snapshot, int reads, int writes, HeldArenas held) {
    return commitHolding(
        context.memory.address(),
        snapshot,
        reads,
        writes,
        held.scope(0),
        held.scope(1),
        held.scope(2),
        held.scope(3));
  }

  private static native boolean link();

  private static native int commitHolding(
      long context,
      long snapshot,
      int reads,
      int writes,
      @Nullable Scope scope0,
      @Nullable Scope scope1,
      @Nullable Scope scope2,
      @Nullable Scope scope3);
}
