package dev.hunch.internal.settings;

/** The value of a setting that the engine decides for itself unless told. */
public enum Choice {
  AUTO,
  ON,
  OFF
}
