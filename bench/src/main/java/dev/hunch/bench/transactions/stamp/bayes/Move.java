package dev.hunch.bench.transactions.stamp.bayes;

import java.util.List;

/** A change to the edge from one variable to another, with the gain that it promised. */
record Move(Kind kind, int from, int to, long gain) {
  enum Kind {
    /** Changes nothing. Queued, it has {@code to} looked at. */
    STAY,
    INSERT,
    REMOVE,
    REVERSE
  }

  private static final List<Kind> KINDS = List.of(Kind.values());

  /** Comes before every real move. */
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
