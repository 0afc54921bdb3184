package dev.hunch.internal.buffer.chunk;

/**
 * Thrown when a protocol cannot get the memory that it needs to start. The loop then runs in order.
 */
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
