package dev.hunch.internal.settings;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How one engine uses hardware transactions.
 *
 * @param library an installed copy of the native module, or null for the one in the jar
 */
public record HardwareSettings(
    Use use, BindingName binding, @Nullable Path library, boolean required) {
  /** The values of {@code hunch.htm}. */
  public enum Use {
    AUTO,
    OFF,
    COMMIT,
    BODY
  }

  /** The values of {@code hunch.htm-binding}. */
  public enum BindingName {
    AUTO,
    JNI,
    FFI
  }

  static HardwareSettings read(SettingsParser parser) {
    return new HardwareSettings(
        parser.choice("hunch.htm", Use.AUTO),
        parser.choice("hunch.htm-binding", BindingName.AUTO),
        parser.path("hunch.htm-library"),
        parser.onOrOff("hunch.htm-required", false));
  }

  /** Whether an ordered loop must fail rather than run in software. */
  public boolean isRequiredOfLoops() {
    return required && use == Use.BODY;
  }
}
