package dev.hunch.internal.config;

/** The values of {@code hunch.protocol}. */
public enum ProtocolName {
  AUTO,
  PAGE_TABLE,
  ADDRESS_OWNER,
  ADAPTIVE;

  /** Whether it keeps a buffer that all chunks share, besides one for each. */
  public boolean sharesBuffer() {
    return this == ADDRESS_OWNER || this == ADAPTIVE;
  }
}
