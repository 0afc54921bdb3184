package dev.hunch.internal.settings;

/** The values of {@code hunch.protocol}. */
public enum ProtocolName {
  AUTO,
  PAGE_TABLE,
  ADDRESS_OWNER,
  ADAPTIVE,
  VERSION_COPY,
  SIGNATURE,
  TIMESTAMP,
  INVALIDATION;

  /** Whether it chooses among the variants of a copy by timing them. */
  public boolean adapts() {
    return this == AUTO || this == ADAPTIVE;
  }

  /** Whether rounds with a read-only variant are timed against those without. */
  public boolean triesReadOnly() {
    return adapts() || this == VERSION_COPY;
  }
}
