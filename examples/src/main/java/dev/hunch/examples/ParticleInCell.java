package dev.hunch.examples;

import static java.lang.foreign.MemoryLayout.PathElement.groupElement;
import static java.lang.foreign.MemoryLayout.structLayout;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.lang.invoke.VarHandle;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32;

/**
 * A 2-D electrostatic particle-in-cell code. Two beams of ions pass through each other in a
 * periodic square. The electrons are a fluid that screens them, so the potential obeys -Δφ + φ = ρ.
 * A cell is one Debye length wide.
 *
 * <p>Ions and grid nodes are structs in {@code MemorySegment}s, reached through {@code VarHandle}s.
 * There are no Hunch arrays: each loop runs the same method from a {@code for} loop or from {@code
 * forEach}. The {@code for} loops are written out one by one, because a shared one would make a
 * virtual call in every iteration and be an unfair baseline.
 */
public final class ParticleInCell {
  /** A power of two, so that a mask wraps an index. */
  private static final int SIDE = 256;

  private static final int CELLS = SIDE * SIDE;
  private static final int SWEEPS = 20;
  private static final double DT = 0.2;
  private static final int STEPS_PER_SORT = 20;

  private static final StructLayout ION =
      structLayout(
          JAVA_DOUBLE.withName("x"),
          JAVA_DOUBLE.withName("y"),
          JAVA_DOUBLE.withName("vx"),
          JAVA_DOUBLE.withName("vy"));
  private static final VarHandle X = ION.arrayElementVarHandle(groupElement("x"));
  private static final VarHandle Y = ION.arrayElementVarHandle(groupElement("y"));
  private static final VarHandle VX = ION.arrayElementVarHandle(groupElement("vx"));
  private static final VarHandle VY = ION.arrayElementVarHandle(groupElement("vy"));

  private static final StructLayout NODE =
      structLayout(
          JAVA_DOUBLE.withName("rho"), JAVA_DOUBLE.withName("ex"), JAVA_DOUBLE.withName("ey"));
  private static final VarHandle RHO = NODE.arrayElementVarHandle(groupElement("rho"));
  private static final VarHandle EX = NODE.arrayElementVarHandle(groupElement("ex"));
  private static final VarHandle EY = NODE.arrayElementVarHandle(groupElement("ey"));

  /** The report of each loop's latest call. */
  final Map<String, Report> reports = new LinkedHashMap<>();

  private final boolean plain;
  private final int count;
  private final double charge;
  private final MemorySegment nodes;
  private final MemorySegment slots;
  private MemorySegment ions;
  private MemorySegment sorted;
  private MemorySegment phi;
  private MemorySegment nextPhi;
  private double energy;

  ParticleInCell(Arena arena, int count, boolean plain) {
    this.plain = plain;
    this.count = count;
    charge = (double) CELLS / count;
    nodes = arena.allocate(NODE, CELLS);
    slots = arena.allocate(JAVA_INT, CELLS);
    ions = arena.allocate(ION, count);
    sorted = arena.allocate(ION, count);
    phi = arena.allocate(JAVA_DOUBLE, CELLS);
    nextPhi = arena.allocate(JAVA_DOUBLE, CELLS);

    // Always a plain loop: each iteration needs the generator as the one before left it.
    var random = new SplittableRandom(1959);
    for (long p = 0; p < count; p++) {
      X.set(ions, 0L, p, random.nextDouble(SIDE));
      Y.set(ions, 0L, p, random.nextDouble(SIDE));
      VX.set(ions, 0L, p, random.nextGaussian(p % 2 == 0 ? 0.5 : -0.5, 0.1));
      VY.set(ions, 0L, p, random.nextGaussian(0, 0.1));
    }
  }

  public static void main(String[] args) {
    String mode = args.length > 0 ? args[0] : "hunch";
    String steps = args.length > 1 ? args[1] : "200";
    if (args.length > 2 || !mode.matches("hunch|plain") || !steps.matches("\\d{1,9}")) {
      System.err.println("usage: ParticleInCell [hunch|plain [steps]]");
      System.exit(2);
    }
    long start = System.nanoTime();
    try (Arena arena = Arena.ofShared()) {
      var plasma = new ParticleInCell(arena, 16 * CELLS, mode.equals("plain"));
      plasma.run(Integer.parseInt(steps));
      double seconds = (System.nanoTime() - start) / 1e9;
      plasma.reports.forEach((loop, report) -> System.out.println(loop + ": " + report.explain()));
      System.out.printf(
          "kinetic energy %s, checksum %08x, %.2f s%n", plasma.energy, plasma.checksum(), seconds);
    }
  }

  void run(int steps) {
    for (int step = 0; step < steps; step++) {
      // After a sort by cell, consecutive ions share nodes, which then stay in the cache.
      if (step % STEPS_PER_SORT == 0) {
        countByCell();
        countsToSlots();
        moveToSlots();
      }
      deposit();
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        relax();
      }
      gradient();
      push();
      sumEnergy();
    }
  }

  /** Adds each ion's charge to the four nodes around it, which other ions add to as well. */
  private void deposit() {
    nodes.fill((byte) 0);
    if (plain) {
      for (int p = 0; p < count; p++) {
        deposit(p);
      }
    } else {
      reports.put("deposit", Hunch.shared().forEach(0, count, p -> deposit(p)));
    }
  }

  private void deposit(long p) {
    double x = (double) X.get(ions, 0L, p);
    double y = (double) Y.get(ions, 0L, p);
    for (int dj = 0; dj < 2; dj++) {
      for (int di = 0; di < 2; di++) {
        long node = index((int) x + di, (int) y + dj);
        double weight = weight(x, di) * weight(y, dj);
        RHO.set(nodes, 0L, node, (double) RHO.get(nodes, 0L, node) + weight * charge);
      }
    }
  }

  /**
   * One Jacobi sweep for the potential, with an iteration for each row. A few sweeps suffice, as
   * they start from the last step's potential.
   */
  private void relax() {
    if (plain) {
      for (int j = 0; j < SIDE; j++) {
        relax(j);
      }
    } else {
      reports.put("relax", Hunch.shared().forEach(0, SIDE, j -> relax(j)));
    }
    MemorySegment old = phi;
    phi = nextPhi;
    nextPhi = old;
  }

  private void relax(int j) {
    for (int i = 0; i < SIDE; i++) {
      double around = phi(i - 1, j) + phi(i + 1, j) + phi(i, j - 1) + phi(i, j + 1);
      double rho = (double) RHO.get(nodes, 0L, index(i, j));
      nextPhi.setAtIndex(JAVA_DOUBLE, index(i, j), (around + rho) / 5);
    }
  }

  /** Computes the field E = -∇φ by central differences, with an iteration for each row. */
  private void gradient() {
    if (plain) {
      for (int j = 0; j < SIDE; j++) {
        gradient(j);
      }
    } else {
      reports.put("gradient", Hunch.shared().forEach(0, SIDE, j -> gradient(j)));
    }
  }

  private void gradient(int j) {
    for (int i = 0; i < SIDE; i++) {
      EX.set(nodes, 0L, index(i, j), (phi(i - 1, j) - phi(i + 1, j)) / 2);
      EY.set(nodes, 0L, index(i, j), (phi(i, j - 1) - phi(i, j + 1)) / 2);
    }
  }

  /** Gathers the field at each ion, and moves the ion by one leapfrog step. */
  private void push() {
    if (plain) {
      for (int p = 0; p < count; p++) {
        push(p);
      }
    } else {
      reports.put("push", Hunch.shared().forEach(0, count, p -> push(p)));
    }
  }

  private void push(long p) {
    double x = (double) X.get(ions, 0L, p);
    double y = (double) Y.get(ions, 0L, p);
    double ex = 0;
    double ey = 0;
    for (int dj = 0; dj < 2; dj++) {
      for (int di = 0; di < 2; di++) {
        long node = index((int) x + di, (int) y + dj);
        double weight = weight(x, di) * weight(y, dj);
        ex += weight * (double) EX.get(nodes, 0L, node);
        ey += weight * (double) EY.get(nodes, 0L, node);
      }
    }
    double vx = (double) VX.get(ions, 0L, p) + DT * ex;
    double vy = (double) VY.get(ions, 0L, p) + DT * ey;
    X.set(ions, 0L, p, wrap(x + DT * vx));
    Y.set(ions, 0L, p, wrap(y + DT * vy));
    VX.set(ions, 0L, p, vx);
    VY.set(ions, 0L, p, vy);
  }

  /** Adds every ion's kinetic energy to one field, with the plain loop's rounding. */
  private void sumEnergy() {
    energy = 0;
    if (plain) {
      for (int p = 0; p < count; p++) {
        addEnergy(p);
      }
    } else {
      reports.put("energy", Hunch.shared().forEach(0, count, p -> addEnergy(p)));
    }
  }

  private void addEnergy(long p) {
    double vx = (double) VX.get(ions, 0L, p);
    double vy = (double) VY.get(ions, 0L, p);
    energy += charge * (vx * vx + vy * vy) / 2;
  }

  /** The first pass of a counting sort by cell: counts the ions in each cell. */
  private void countByCell() {
    slots.fill((byte) 0);
    if (plain) {
      for (int p = 0; p < count; p++) {
        countByCell(p);
      }
    } else {
      reports.put("count", Hunch.shared().forEach(0, count, p -> countByCell(p)));
    }
  }

  private void countByCell(long p) {
    long cell = cellOf(p);
    slots.setAtIndex(JAVA_INT, cell, slots.getAtIndex(JAVA_INT, cell) + 1);
  }

  /**
   * The second pass: turns each count into the cell's first slot. It is always a plain loop, since
   * each iteration needs the one before.
   */
  private void countsToSlots() {
    int slot = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      int inCell = slots.getAtIndex(JAVA_INT, cell);
      slots.setAtIndex(JAVA_INT, cell, slot);
      slot += inCell;
    }
  }

  /** The third pass: each ion takes its cell's next slot, and is copied there. */
  private void moveToSlots() {
    if (plain) {
      for (int p = 0; p < count; p++) {
        moveToSlot(p);
      }
    } else {
      reports.put("move", Hunch.shared().forEach(0, count, p -> moveToSlot(p)));
    }
    MemorySegment old = ions;
    ions = sorted;
    sorted = old;
  }

  private void moveToSlot(long p) {
    long cell = cellOf(p);
    int slot = slots.getAtIndex(JAVA_INT, cell);
    slots.setAtIndex(JAVA_INT, cell, slot + 1);
    MemorySegment.copy(ions, p * ION.byteSize(), sorted, slot * ION.byteSize(), ION.byteSize());
  }

  long checksum() {
    var crc = new CRC32();
    crc.update(ions.asByteBuffer());
    crc.update(nodes.asByteBuffer());
    crc.update(phi.asByteBuffer());
    return crc.getValue();
  }

  double energy() {
    return energy;
  }

  private long cellOf(long p) {
    return index((int) (double) X.get(ions, 0L, p), (int) (double) Y.get(ions, 0L, p));
  }

  private double phi(int i, int j) {
    return phi.getAtIndex(JAVA_DOUBLE, index(i, j));
  }

  /** The interpolation weight of the node below x (side 0) or above it (side 1). */
  private static double weight(double x, int side) {
    double fraction = x - (int) x;
    return side == 0 ? 1 - fraction : fraction;
  }

  private static long index(int i, int j) {
    return (long) (j & (SIDE - 1)) * SIDE + (i & (SIDE - 1));
  }

  private static double wrap(double x) {
    return x - SIDE * Math.floor(x / SIDE);
  }
}
