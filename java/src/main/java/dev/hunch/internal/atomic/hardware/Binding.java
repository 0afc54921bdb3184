package dev.hunch.internal.atomic.hardware;

/** A way to call {@code hunch_rtm_commit}. Each keeps the log's arenas open while it does. */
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
