package dev.hunch.bench.transactions;

/** An application's answer has failed its check. */
public final class WrongAnswerException extends RuntimeException {
  public WrongAnswerException(String flaw) {
    super(flaw);
  }
}
