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
  INVALIDATION
}
