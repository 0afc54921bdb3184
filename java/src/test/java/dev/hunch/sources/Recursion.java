package dev.hunch.sources;

import dev.hunch.Block;
import dev.hunch.IntAction;

/** A region that halves a range down to short leaves, and the body that those run in a loop. */
public record Recursion(Block<Exception> region, IntAction<Exception> body) {
  /** The longest range that is not split. */
  public static final int LEAF = 30;

  /** Each program has its own blocks, since Hunch copies one class of block only so often. */
  static final String MEMBERS =
      """
      static Recursion recursionOf(World w, IntAction<Exception> body) {
          return new Recursion(tx -> halve(tx, w.from, w.to, body), body);
        }
        static void halve(Tx tx, int from, int to, IntAction<Exception> body) throws Exception {
          int middle = (from + to) / 2;
          if (to - from <= Recursion.LEAF) for (int i = from; i < to; i++) body.run(i);
          else tx.inOrder(t -> halve(t, from, middle, body), t -> halve(t, middle, to, body));
        }\
      """;

  /** The region counts as one iteration and each {@code inOrder} as another, as many as leaves. */
  static long iterations(int from, int to) {
    int middle = (from + to) / 2;
    return to - from > LEAF ? iterations(from, middle) + iterations(middle, to) : 1;
  }
}
