package dev.hunch.internal.attempt;

import dev.hunch.Block;
import dev.hunch.IntBody;
import dev.hunch.LongBody;
import dev.hunch.Query;

/**
 * The {@link Kernel} that serves any body with a {@code Tx}, through its interface and the ordinary
 * accessors. Like {@link ForLoops}, it is copied for each class of body.
 */
final class OrdinaryKernel implements Kernel {
  private final BodyKind kind;

  OrdinaryKernel(BodyKind kind) {
    this.kind = kind;
  }

  @Override
  public long run(Object body, Attempt tx, long from, long to) throws Exception {
    if (kind == BodyKind.INT) {
      return runInts((IntBody<?>) body, tx, (int) from, (int) to);
    }
    if (kind == BodyKind.LONG) {
      return runLongs((LongBody<?>) body, tx, from, to);
    }
    if (kind == BodyKind.BLOCK) {
      ((Block<?>) body).run(tx);
    } else {
      tx.result = ((Query<?, ?>) body).run(tx);
    }
    return to;
  }

  private static int runInts(IntBody<?> body, Attempt tx, int from, int to) throws Exception {
    for (int i = from; i < to; i++) {
      body.run(tx, i);
      if (tx.attention) {
        return i + 1;
      }
    }
    return to;
  }

  private static long runLongs(LongBody<?> body, Attempt tx, long from, long to) throws Exception {
    for (long i = from; i < to; i++) {
      body.run(tx, i);
      if (tx.attention) {
        return i + 1;
      }
    }
    return to;
  }
}
