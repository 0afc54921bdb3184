package dev.hunch.bench.loops;

/** Thrown when a workload cannot run on an input that is itself valid. The message says why. */
public final class NotApplicableException extends RuntimeException {
  public NotApplicableException(String reason) {
    super(reason);
  }
}
