package dev.hunch.internal.atomic.hardware;

/** Why blocks must do without hardware transactions. */
final class Unavailable extends Exception {
  final String reason;

  Unavailable(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }
}
