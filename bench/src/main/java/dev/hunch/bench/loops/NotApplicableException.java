package dev.hunch.bench.loops;

/** A workload cannot run on a sound input. The message says why. */
public final class NotApplicableException extends RuntimeException {
  public NotApplicableException(String reason) {
    super(reason);
  }
}
