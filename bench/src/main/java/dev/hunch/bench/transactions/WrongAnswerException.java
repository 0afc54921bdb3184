package dev.hunch.bench.transactions;

/** A benchmark's result has failed its check. */
public final class WrongAnswerException extends RuntimeException {
  public WrongAnswerException(String flaw) {
    super(flaw);
  }
}
