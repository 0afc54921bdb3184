package dev.hunch.sources;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.testing.Dice;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * All that a generated loop can reach. Two worlds with one seed are equal.
 *
 * <p>Most fields have four <i>slots</i>. Sound code writes slots 0 and 1, and only reads 2 and 3.
 * In a new world nothing is shared between slots, and sound code throws nothing.
 */
public final class World {
  static final int SLOTS = 4;

  /** The length of a flat array, and of a segment in longs. */
  static final int FLAT = 640;

  // The length of an array that has one element for each iteration, with some to spare.
  private static final int ROWS = 72;
  private static final int LONG_ROWS = 208;

  /** Zero before each call, and moved to {@link #counted} after it. */
  @SuppressWarnings("NonFinalStaticField") // Loops must be tried on one.
  public static int counter;

  public final boolean[][] booleans = new boolean[SLOTS][FLAT];
  public final byte[][] bytes = new byte[SLOTS][FLAT];
  public final short[][] shorts = new short[SLOTS][FLAT];
  public final char[][] chars = new char[SLOTS][FLAT];
  public final int[][] ints = new int[SLOTS][FLAT];
  public final long[][] longs = new long[SLOTS][FLAT];
  public final float[][] floats = new float[SLOTS][FLAT];
  public final double[][] doubles = new double[SLOTS][FLAT];
  public final double[][][] rows;
  public final long[][][][] cubes;
  public final MemorySegment[] segments = new MemorySegment[SLOTS];
  public final Cell[][] cells;
  public final Object[][] things;
  public final Op[][] ops;

  // Without slots. The first three are all in bounds, all nonzero, and all zero.
  public final int[] keys;
  public final int[] divisors;
  public final int[] marks;

  /** For each iteration, one of the next three. */
  public final int[] peers;

  /** Cuts a flat array into one short stretch for each iteration. */
  public final int[] starts;

  public Op op = new Op.Plus(3);
  public int from;
  public int to;
  public int stride;
  public int width;
  public int off;

  /** The iteration in which {@code forEachWhile} stops, if there is one. */
  public int last = -99;

  // State that all iterations share.
  public double total;
  public final List<Integer> log = new ArrayList<>();
  public final StringBuilder text = new StringBuilder();
  public final Map<Object, Integer> table = new HashMap<>(Map.of(3, 4, 11, 12));
  public final Map<Integer, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
  public final AtomicInteger atomic = new AtomicInteger();
  public final Random random = new Random(1);
  public final Object visitor = new Op.Counting();

  int counted;

  /** What {@code forEachLong} adds to its range. */
  long base;

  /** The memory of the segments, whatever becomes of their slots. */
  final MemorySegment memory;

  /** The length of the arrays that have one element for each iteration. */
  final int length;

  /**
   * @param isLong whether its loops must be long enough to be cut into partitions of several blocks
   */
  World(long seed, boolean isLong) {
    length = isLong ? LONG_ROWS : ROWS;
    rows = new double[SLOTS][length][6];
    cubes = new long[SLOTS][length][2][6];
    cells = new Cell[SLOTS][length];
    things = new Object[SLOTS][length];
    ops = new Op[SLOTS][length];
    keys = new int[length];
    divisors = new int[length];
    marks = new int[length];
    peers = new int[length];
    starts = new int[length + 1];
    Dice dice = new Dice(seed);
    from = dice.pick(0, 0, 1, 3);
    to = isLong ? dice.between(150, length - 8) : dice.between(12, length - 8);
    stride = dice.pick(4, 4, 4, 5, 8);
    width = dice.pick(4, 4, 4, 3, 1);
    off = dice.between(0, 20);
    memory =
        dice.oneIn(2)
            ? Arena.ofAuto().allocate(JAVA_LONG, SLOTS * FLAT)
            : MemorySegment.ofArray(new long[SLOTS * FLAT]);
    for (int slot = 0; slot < SLOTS; slot++) {
      segments[slot] = memory.asSlice(8L * FLAT * slot, 8L * FLAT);
      fillFlat(slot, dice);
      fillRows(slot, dice);
    }
    Arrays.setAll(keys, i -> i * 5 % length);
    Arrays.setAll(divisors, _ -> dice.between(1, 9));
    for (int i = 0; i < length; i++) {
      peers[i] = i + dice.between(1, 3);
      starts[i + 1] = starts[i] + dice.between(i % 2, 3);
    }
    for (int key = 0; key < 8; key++) {
      recent.put(key, key);
    }
  }

  /** The cells of a slot, in a list. */
  public List<Cell> list(int slot) {
    return new ArrayList<>(Arrays.asList(cells[slot]));
  }

  /** The fields that have slots and hold arrays. */
  List<Object[]> families() {
    return List.of(
        booleans, bytes, shorts, chars, ints, longs, floats, doubles, rows, cubes, cells, things);
  }

  private void fillFlat(int slot, Dice dice) {
    for (int i = 0; i < FLAT; i++) {
      booleans[slot][i] = dice.oneIn(2);
      chars[slot][i] = (char) dice.between(0, 300);
      for (Object[] family : List.<Object[]>of(bytes, shorts, ints, longs, floats)) {
        Array.setByte(family[slot], i, (byte) dice.between(-60, 60));
      }
      doubles[slot][i] = dice.oneIn(20) ? -0.0 : dice.between(-999, 999) / 7.0;
      segments[slot].setAtIndex(JAVA_LONG, i, dice.nextLong());
    }
  }

  private void fillRows(int slot, Dice dice) {
    for (int i = 0; i < length; i++) {
      Arrays.setAll(rows[slot][i], _ -> dice.between(-99, 99) / 3.0);
      Arrays.setAll(cubes[slot][i][0], _ -> dice.nextLong());
      Arrays.setAll(cubes[slot][i][1], _ -> dice.nextLong());
      Cell cell = new Cell(i);
      cell.x = dice.between(-99, 99) / 3.0;
      cell.count = dice.between(0, 99);
      cell.tag = i;
      cell.next = new Cell(i);
      cells[slot][i] = cell;
      things[slot][i] = i;
      ops[slot][i] = new Op.Plus(i);
    }
  }
}
