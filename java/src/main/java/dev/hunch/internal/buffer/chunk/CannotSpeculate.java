package dev.hunch.internal.buffer.chunk;

/** A protocol lacks something that it needs to start, so the loop must run sequentially. */
public final class CannotSpeculate extends Exception {
  public CannotSpeculate(String reason) {
    super(reason, null, false, false);
  }

  public static void requireRoom(long bytes, long room) throws CannotSpeculate {
    if (bytes > room) {
      throw new CannotSpeculate(
          "hunch.buffer-limit leaves no room for the protocol's tables of " + bytes + " bytes");
    }
  }
}
