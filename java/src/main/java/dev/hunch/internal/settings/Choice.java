package dev.hunch.internal.settings;

/** The value of a setting that the engine decides for itself unless it is on or off. */
public enum Choice {
  AUTO,
  ON,
  OFF
}
