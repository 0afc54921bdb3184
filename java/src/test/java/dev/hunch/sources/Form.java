package dev.hunch.sources;

import dev.hunch.Action;
import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.IntCondition;
import dev.hunch.LongAction;
import dev.hunch.Report;
import dev.hunch.Tx;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The five loops, and a region: how the body of each starts, and how to run it with Hunch and
 * without.
 */
@SuppressWarnings("unchecked") // A body has the type that its form gave it.
enum Form {
  INT("IntAction<Exception>", "i -> { long k = i;"),
  LONG("LongAction<Exception>", "k -> { int i = (int) k;"),
  WHILE("IntCondition<Exception>", "i -> { long k = i;"),
  ARRAY("Action<Cell, Exception>", "c -> { int i = c.id; long k = i;"),
  COLLECTION("Action<Cell, Exception>", "c -> { int i = c.id; long k = i;"),
  /** A recursion of {@code inOrder} calls that halves the range. */
  HALVES("IntAction<Exception>", "i -> { long k = i;");

  static final List<Form> LOOPS = List.of(INT, LONG, WHILE, ARRAY, COLLECTION);

  /** The longest range that {@link #HALVES} does not split. */
  private static final int LEAF = 30;

  final String type;
  final String opening;

  Form(String type, String opening) {
    this.type = type;
    this.opening = opening;
  }

  boolean hasItems() {
    return this == ARRAY || this == COLLECTION;
  }

  /** A loop over items is independent only if it keeps to its item. */
  Map<String, String> overrides(Dice dice) {
    if (!hasItems()) {
      return Map.of();
    }
    String work = dice.pick("$cellWork", "$cellWork", "{ $loop }");
    // Items come in any order, so nothing is sure to throw before an endless loop is met.
    return Map.of("Cell", "c", "work", work, "step", "$cellStep", "endless", "");
  }

  Report run(Hunch hunch, World world, Object body) throws Exception {
    return switch (this) {
      case INT -> hunch.forEach(world.from, world.to, (IntAction<Exception>) body);
      case LONG ->
          hunch.forEachLong(
              world.base + world.from, world.base + world.to, (LongAction<Exception>) body);
      case WHILE -> hunch.forEachWhile(world.from, world.to, (IntCondition<Exception>) body);
      case ARRAY -> hunch.forEach(items(world), (Action<Cell, Exception>) body);
      case COLLECTION -> hunch.forEach(Arrays.asList(items(world)), (Action<Cell, Exception>) body);
      case HALVES ->
          hunch.speculate(tx -> halve(tx, world.from, world.to, (IntAction<Exception>) body));
    };
  }

  private static void halve(Tx tx, int from, int to, IntAction<Exception> body) throws Exception {
    if (to - from > LEAF) {
      int middle = (from + to) / 2;
      tx.inOrder(
          first -> halve(first, from, middle, body), second -> halve(second, middle, to, body));
      return;
    }
    for (int i = from; i < to; i++) {
      body.run(i);
    }
  }

  /** A region counts as one iteration and each {@code inOrder} as another, as many as leaves. */
  private static long leaves(int from, int to) {
    int middle = (from + to) / 2;
    return to - from > LEAF ? leaves(from, middle) + leaves(middle, to) : 1;
  }

  /** Returns the number of iterations. */
  long runPlainly(World world, Object body) throws Exception {
    long count = 0;
    if (hasItems()) {
      for (Cell item : items(world)) {
        count++;
        ((Action<Cell, Exception>) body).run(item);
      }
      return count;
    }
    for (int i = world.from; i < world.to; i++) {
      count++;
      if (this == INT || this == HALVES) {
        ((IntAction<Exception>) body).run(i);
      } else if (this == LONG) {
        ((LongAction<Exception>) body).run(world.base + i);
      } else if (!((IntCondition<Exception>) body).run(i)) {
        break;
      }
    }
    return this == HALVES ? leaves(world.from, world.to) : count;
  }

  private static Cell[] items(World world) {
    return Arrays.copyOf(world.cells[0], Math.max(0, world.to));
  }
}
