package dev.hunch.internal.tx;

import dev.hunch.Block;
import dev.hunch.IntBody;
import dev.hunch.LongBody;
import dev.hunch.Query;
import dev.hunch.Tx;
import java.lang.invoke.MethodType;

/** The interfaces that a body can implement, each with the kernel that serves any such body. */
public enum BodyKind {
  INT(BodyKind::runInts, void.class, int.class),
  LONG(BodyKind::runLongs, void.class, long.class),
  BLOCK(BodyKind::runBlock, void.class),
  QUERY(BodyKind::runQuery, Object.class);

  // Both are immutable, though not marked so.
  @SuppressWarnings("ImmutableEnumChecker")
  public final Kernels ordinary;

  @SuppressWarnings("ImmutableEnumChecker")
  public final MethodType runType;

  BodyKind(Kernel kernel, Class<?> result, Class<?>... index) {
    this.ordinary = new Kernels(kernel);
    this.runType = MethodType.methodType(result, Tx.class, index);
  }

  private static long runBlock(Object body, Attempt tx, long from, long to) throws Exception {
    ((Block<?>) body).run(tx);
    return to;
  }

  private static long runQuery(Object body, Attempt tx, long from, long to) throws Exception {
    tx.result = ((Query<?, ?>) body).run(tx);
    return to;
  }

  private static long runInts(Object body, Attempt tx, long from, long to) throws Exception {
    IntBody<?> ints = (IntBody<?>) body;
    int index = (int) from;
    do {
      ints.run(tx, index++);
    } while (index < to && !tx.attention);
    return index;
  }

  private static long runLongs(Object body, Attempt tx, long from, long to) throws Exception {
    LongBody<?> longs = (LongBody<?>) body;
    long index = from;
    do {
      longs.run(tx, index++);
    } while (index < to && !tx.attention);
    return index;
  }
}
