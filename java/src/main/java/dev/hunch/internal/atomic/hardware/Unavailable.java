package dev.hunch.internal.atomic.hardware;

/** Thrown with the reason why hardware transactions cannot be used. */
final class Unavailable extends Exception {
  final String reason;

  Unavailable(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }
}
