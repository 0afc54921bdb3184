package dev.hunch.bench.transactions.stamp.bayes;

import java.util.List;

/** A change to the edge from one variable to another, with the gain that it promised. */
record Move(Kind kind, int from, int to, long gain) {
  enum Kind {
    /** Changes nothing. It is queued so that a thread searches for the best move at {@code to}. */
    STAY,
    INSERT,
    REMOVE,
    REVERSE
  }

  private static final List<Kind> KINDS = List.of(Kind.values());

  /** A {@link Kind#STAY} move with a higher priority than any real one. */
  static Move visit(int variable) {
    return new Move(Kind.STAY, variable, variable, Long.MAX_VALUE);
  }

  static Move decode(int code, int to, long gain) {
    return new Move(KINDS.get(code / Long.SIZE), code % Long.SIZE, to, gain);
  }

  /** The kind and {@code from} in one number. */
  @SuppressWarnings("EnumOrdinal") // The code never leaves the run.
  int code() {
    return kind.ordinal() * Long.SIZE + from;
  }
}
