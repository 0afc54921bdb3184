package dev.hunch.sources;

import dev.hunch.Action;
import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.IntCondition;
import dev.hunch.LongAction;
import dev.hunch.Report;
import dev.hunch.testing.Dice;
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
  /** Its body comes in a {@link Recursion}. */
  HALVES("IntAction<Exception>", "i -> { long k = i;");

  static final List<Form> LOOPS = List.of(INT, LONG, WHILE, ARRAY, COLLECTION);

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
      case HALVES -> hunch.speculate(((Recursion) body).region());
    };
  }

  /** Returns the number of iterations. */
  long runPlainly(World world, Object body) throws Exception {
    if (body instanceof Recursion recursion) {
      var _ = INT.runPlainly(world, recursion.body());
      return Recursion.iterations(world.from, world.to);
    }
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
      if (this == INT) {
        ((IntAction<Exception>) body).run(i);
      } else if (this == LONG) {
        ((LongAction<Exception>) body).run(world.base + i);
      } else if (!((IntCondition<Exception>) body).run(i)) {
        break;
      }
    }
    return count;
  }

  private static Cell[] items(World world) {
    return Arrays.copyOf(world.cells[0], Math.max(0, world.to));
  }
}
