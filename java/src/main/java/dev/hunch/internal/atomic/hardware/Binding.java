package dev.hunch.internal.atomic.hardware;

/**
 * Selects how {@code hunch_rtm_commit} is called. Both ways keep the arenas of the log open during
 * the call.
 */
public enum Binding {
  FFI,
  JNI;

  /**
   * @throws IllegalStateException if one of the arenas is closed; no transaction has started then
   */
  int commit(RtmContext context, long snapshot, int reads, int writes, HeldArenas held) {
    return this == FFI
        ? Downcalls.commit(context, snapshot, reads, writes, held)
        : JniCalls.commit(context, snapshot, reads, writes, held);
  }
}
