package dev.hunch.bench.workload;

/** A workload cannot run on a sound input. The message says why. */
public final class NotApplicableException extends RuntimeException {
  NotApplicableException(String reason) {
    super(reason);
  }
}
