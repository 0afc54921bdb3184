package dev.hunch.sources;

import dev.hunch.testing.Dice;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Changes a world between two calls, and can take its changes back. */
final class Mutation {
  enum Kind {
    NONE,
    /** Only numbers that loops read: what was independent still is, but may throw or stop. */
    FAULT,
    ALIAS,
    OVERLAP,
    OVERLAY,
    ROW,
    PART,
    SHORT,
    SHAPE,
    RANGE,
    RECEIVER,
    /** One iteration writes far from where it did, which proves predicted ranges wrong. */
    STRAY
  }

  private final World world;
  private final Dice dice;
  private final Deque<Runnable> undo = new ArrayDeque<>();

  /** Two mutations with one seed do the same to equal worlds. */
  Mutation(World world, long seed) {
    this.world = world;
    this.dice = new Dice(seed);
  }

  void undo() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
  }

  void apply(Kind kind) {
    switch (kind) {
      case NONE -> {}
      case FAULT -> fault();
      case ALIAS -> alias();
      case OVERLAP -> overlap();
      case OVERLAY -> overlay();
      case ROW -> changeRow();
      case PART -> sharePart();
      case SHORT -> shorten();
      case SHAPE -> reshape();
      case RANGE -> moveRange();
      case RECEIVER -> changeReceiver();
      case STRAY -> stray();
    }
  }

  private void fault() {
    int at = iteration();
    set(world.keys, at, dice.pick(-1, 9999));
    set(world.divisors, at, 0);
    set(world.marks, at, 1);
    // Some code never ends at a 2, but it throws at the 1 before it.
    set(world.marks, dice.between(at + 1, world.length - 1), 2);
    int last = world.last;
    undo.push(() -> world.last = last);
    world.last = iteration();
  }

  private void stray() {
    int at = iteration();
    int far = (at + world.length / 2) % (world.length - 8);
    set(world.peers, at, far);
    set(world.starts, at, world.starts[far]);
  }

  private void alias() {
    int source = dice.pick(0, 0, 0, 1);
    int target = dice.pick(1 - source, 2, 2, 2, 3);
    for (Object[] family : world.families()) {
      set(family, target, family[source]);
    }
    set(world.segments, target, world.segments[source]);
  }

  private void overlap() {
    long start = 8L * World.FLAT * dice.pick(0, 0, 0, 1) + dice.pick(0, 1, 4, 8, 8, 16, 32, 256);
    MemorySegment slice = world.memory.asSlice(start, 8L * World.FLAT);
    set(world.segments, dice.pick(0, 1, 2, 2, 2), dice.oneIn(4) ? slice.asReadOnly() : slice);
  }

  private void overlay() {
    MemorySegment whole =
        dice.oneIn(3)
            ? MemorySegment.ofArray(world.ints[slot()])
            : MemorySegment.ofArray(world.longs[slot()]);
    MemorySegment slice = whole.asSlice(Math.min(whole.byteSize(), dice.pick(0, 8, 16)));
    set(world.segments, slot(), dice.oneIn(4) ? slice.asReadOnly() : slice);
  }

  /** Repeats, swaps or drops a row, within a slot or between two. */
  private void changeRow() {
    int slot = slot();
    int otherSlot = dice.oneIn(2) ? slot : slot();
    int at = iteration();
    int otherAt = iteration();
    int how = dice.between(0, 3);
    for (Object[][] family : List.<Object[][]>of(world.rows, world.cubes, world.cells)) {
      Object row = family[slot][at];
      set(family[slot], at, how == 0 ? null : family[otherSlot][otherAt]);
      if (how == 1) {
        set(family[otherSlot], otherAt, row);
      }
    }
  }

  /** Makes two different rows or cells lead to one object. This is not undone. */
  private void sharePart() {
    int slot = slot();
    Cell one = world.cells[dice.between(0, 1)][iteration()];
    Cell two = world.cells[slot][iteration()];
    if (one != null && two != null) {
      two.data = dice.oneIn(3) ? world.ints[slot()] : one.data;
      two.next = dice.oneIn(2) ? one : one.next;
    }
    long[][] cube = world.cubes[dice.between(0, 1)][iteration()];
    long[][] otherCube = world.cubes[slot][iteration()];
    if (cube != null && otherCube != null) {
      otherCube[dice.between(0, 1)] = cube[dice.between(0, 1)];
    }
    world.rows[slot][iteration()] = world.doubles[slot()];
  }

  private void shorten() {
    int slot = slot();
    int length = dice.between(0, 3 * world.length);
    set(world.rows[slot], iteration(), new double[dice.between(0, 3)]);
    for (Object[] family : world.families()) {
      Class<?> element = family[slot].getClass().getComponentType();
      if (element.isPrimitive() && dice.oneIn(2)) {
        set(family, slot, Array.newInstance(element, length));
      }
    }
    // A narrower array makes a store throw.
    set(world.things, dice.between(0, 1), new Integer[world.length]);
    set(world.things[2], iteration(), world.things[2] instanceof Integer[] ? null : "text");
    MemorySegment segment = world.segments[slot];
    set(world.segments, slot, segment.asSlice(0, Math.min(segment.byteSize(), 4L * length)));
  }

  private void reshape() {
    int stride = world.stride;
    int width = world.width;
    int off = world.off;
    undo.push(() -> setShape(stride, width, off));
    switch (dice.between(0, 3)) {
      case 0 -> setShape(dice.pick(0, 1, 2, 3, 3, 16, 1 << 30, Integer.MIN_VALUE), width, off);
      case 1 -> setShape(dice.pick(-1, -3, -4, -5), width, 400);
      case 2 -> setShape(stride, dice.pick(0, 5, stride, stride + 1), off);
      default -> setShape(stride, width, dice.pick(-1, 500, 620, Integer.MAX_VALUE - 9));
    }
  }

  private void setShape(int stride, int width, int off) {
    world.stride = stride;
    world.width = width;
    world.off = off;
  }

  private void moveRange() {
    int from = world.from;
    int to = world.to;
    undo.push(() -> setRange(from, to, 0));
    // It never starts later, where it could miss the 1 of a fault and meet the 2.
    setRange(
        dice.pick(0, 0, 0, -1),
        dice.pick(-2, 0, 2, 3, 33, world.length - 8, world.length),
        dice.pick(0L, 0L, 1L << 32));
  }

  private void setRange(int from, int to, long base) {
    world.from = from;
    world.to = to;
    world.base = base;
  }

  private void changeReceiver() {
    int[] written = world.ints[dice.between(0, 1)];
    Op op =
        dice.<Op>pick(
            new Op.Counting(),
            new Op.Peek(written),
            new Op.Peek(world.ints[3]),
            value -> value * 3,
            value -> written[0] = written[0] * 31 + value);
    Op before = world.op;
    undo.push(() -> world.op = before);
    world.op = op;
    Cell[] cells = world.cells[dice.between(0, 1)];
    boolean tied = dice.oneIn(2);
    for (int times = 0; times < 3; times++) {
      int at = iteration();
      set(world.ops[2], at, op);
      Cell cell = tied ? new Cell.Tied(at, cells[iteration()]) : new Cell.Heavy(at);
      cell.next = new Cell(at);
      set(cells, at, cell);
    }
  }

  private int slot() {
    return dice.pick(0, 0, 1, 2, 2, 3);
  }

  /** One that every range includes, unless it ends before it. */
  private int iteration() {
    return dice.between(3, Math.clamp(world.to - 1, 3, world.length - 9));
  }

  private void set(Object array, int index, Object value) {
    Object before = Array.get(array, index);
    undo.push(() -> Array.set(array, index, before));
    Array.set(array, index, value);
  }
}
