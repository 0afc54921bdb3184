package dev.hunch.internal.bytecode;

import dev.hunch.internal.config.Settings;
import dev.hunch.internal.tx.BodyKind;

public final class Specialiser {
  private Specialiser() {}

  public static Preparation prepare(Object body, BodyKind kind, Settings settings) {
    return new Preparation(kind.ordinary, new Roots(), null, "no specialiser");
  }
}
