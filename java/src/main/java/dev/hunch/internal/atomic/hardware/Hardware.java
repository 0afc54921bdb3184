package dev.hunch.internal.atomic.hardware;

import dev.hunch.internal.settings.AtomicSettings;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import dev.hunch.internal.settings.HardwareSettings;
import dev.hunch.internal.settings.HardwareSettings.BindingName;
import dev.hunch.internal.settings.HardwareSettings.Use;
import dev.hunch.internal.settings.Settings;

/**
 * Says whether and how an engine uses hardware transactions, given its settings and this machine.
 *
 * @param use never {@code AUTO}
 * @param binding the one that commits, if {@code use} is {@code COMMIT}
 * @param isRequired as {@code hunch.htm-required}
 */
public record Hardware(Use use, Binding binding, boolean isRequired, String reason) {
  /**
   * Loads the native module, if the settings can use it and the JVM allows that without a warning.
   *
   * @throws IllegalStateException if it cannot be used, and is required
   */
  public static Hardware of(AtomicSettings settings) {
    try {
      requireWanted(settings);
      NativeModule.requireUsable(settings.hardware().library());
      return inUse(settings.hardware());
    } catch (Unavailable obstacle) {
      if (settings.hardware().required()) {
        throw missing(obstacle.reason);
      }
      return new Hardware(Use.OFF, Binding.FFI, false, obstacle.reason);
    }
  }

  /** The exception to throw when hardware is required but software would run. */
  public static IllegalStateException missing(String why) {
    return new IllegalStateException("hunch.htm-required is on, but " + why);
  }

  public boolean isUsed() {
    return use != Use.OFF;
  }

  private static void requireWanted(AtomicSettings settings) throws Unavailable {
    if (settings.hardware().use() == Use.OFF) {
      throw new Unavailable("hunch.htm is off");
    }
    AlgorithmName algorithm = settings.algorithm();
    if (algorithm != AlgorithmName.AUTO && algorithm != AlgorithmName.NOREC) {
      throw new Unavailable(
          "hunch.atomic is "
              + Settings.spell(algorithm)
              + ", which cannot run beside hardware transactions; set it to auto or norec");
    }
  }

  private static Hardware inUse(HardwareSettings settings) throws Unavailable {
    boolean jni = settings.binding() == BindingName.JNI;
    if (settings.use() == Use.BODY) {
      String despite = jni ? ", since a transaction cannot span two JNI calls" : "";
      return new Hardware(
          Use.BODY,
          Binding.FFI,
          settings.required(),
          "RTM runs whole blocks and chunks of loops, between FFI downcalls" + despite);
    }
    if (jni && !JniCalls.LINKED) {
      throw new Unavailable(
          "on this JDK, JNI cannot keep an arena open during a commit; set hunch.htm-binding=ffi");
    }
    Binding binding = jni ? Binding.JNI : Binding.FFI;
    return new Hardware(
        Use.COMMIT, binding, settings.required(), "RTM commits blocks, through " + binding);
  }
}
