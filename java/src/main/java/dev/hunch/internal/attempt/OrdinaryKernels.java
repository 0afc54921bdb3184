package dev.hunch.internal.attempt;

import dev.hunch.Block;
import dev.hunch.IntBody;
import dev.hunch.LongBody;
import dev.hunch.Query;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/** The {@link Kernel}s that serve any body, through its interface and the ordinary accessors. */
final class OrdinaryKernels {
  private OrdinaryKernels() {}

  static MethodHandle named(String name) {
    try {
      return MethodHandles.lookup().findStatic(OrdinaryKernels.class, name, Kernel.TYPE);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch's own classes do not match", e);
    }
  }

  static long runBlock(Object body, Attempt tx, long from, long to) throws Exception {
    ((Block<?>) body).run(tx);
    return to;
  }

  static long runQuery(Object body, Attempt tx, long from, long to) throws Exception {
    tx.result = ((Query<?, ?>) body).run(tx);
    return to;
  }

  static long runInts(Object body, Attempt tx, long from, long to) throws Exception {
    IntBody<?> ints = (IntBody<?>) body;
    int index = (int) from;
    do {
      ints.run(tx, index++);
    } while (index < to && !tx.attention);
    return index;
  }

  static long runLongs(Object body, Attempt tx, long from, long to) throws Exception {
    LongBody<?> longs = (LongBody<?>) body;
    long index = from;
    do {
      longs.run(tx, index++);
    } while (index < to && !tx.attention);
    return index;
  }
}
