package dev.hunch.internal.settings;

import java.util.Locale;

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

  /** Whether it serves only bodies with a {@code Tx}, through views. */
  public boolean needsViews() {
    return this == PAGE_TABLE || this == ADDRESS_OWNER || this == ADAPTIVE;
  }

  /** As the setting spells it. */
  public String spelling() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
