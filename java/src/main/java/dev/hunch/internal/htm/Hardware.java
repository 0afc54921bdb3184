package dev.hunch.internal.htm;

import dev.hunch.internal.config.AtomicSettings;
import dev.hunch.internal.config.HardwareSettings.Use;

/** What an engine's settings come to on this machine. */
public record Hardware(boolean isUsed, String reason) {
  public static Hardware of(AtomicSettings settings) {
    return new Hardware(
        false,
        settings.hardware().use() == Use.OFF
            ? "hunch.htm is off"
            : "this build of Hunch has no native module");
  }
}
