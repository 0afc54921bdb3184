package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.memory.Cells;
import java.lang.classfile.TypeKind;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Computes the values that a run's write log would leave in memory, without committing it.
 * Comparing them with what the unchanged body then writes shows whether the copy matches the body.
 */
public final class ExpectedWrites {
  /** Only this many cells are compared, since a long iteration writes millions. */
  private static final int MOST_CELLS = 1 << 10;

  /** A field of an object, an element of an array, or an offset in a segment. */
  private record Cell(@Nullable Object target, long where, AccessSite site) {
    @Override
    @SuppressWarnings("ReferenceEquality") // Memory is known by identity.
    public boolean equals(@Nullable Object other) {
      return other instanceof Cell that
          && target == that.target
          && where == that.where
          && Objects.equals(site.field(), that.site.field());
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(target) + Long.hashCode(where);
    }
  }

  private record Change(long before, long after) {}

  private final Map<Cell, Change> changes = new LinkedHashMap<>();

  /** The groups whose writes cannot all be followed cell by cell. */
  private final BitSet unknown = new BitSet();

  private final ChunkBuffer buffer;

  /** The run must have seen memory in its present state. */
  public ExpectedWrites(ChunkRun run) {
    buffer = run.buffer;
    Copy copy = Objects.requireNonNull(buffer.copy);
    // A TxHeap hands out other offsets the second time.
    if (run.hasFailed() || !buffer.tx.isEmpty()) {
      return;
    }
    findUnknownGroups(copy.sites());
    LogFormat format = copy.format();
    long[] log = buffer.writes.entries;
    for (int at = 0, end; at < buffer.writes.end; at = end) {
      end = at + format.lengthAt(log, at);
      int number = LogFormat.siteAt(log, at);
      long where = format.whereAt(log, at);
      for (int value = format.valuesAt(log, at);
          value < end && !unknown.get(buffer.site(number).group());
          value++, where += format.strideAt(log, at)) {
        add(copy, number, cellOf(buffer.site(number), (int) log[at], where), log[value]);
      }
    }
  }

  private void findUnknownGroups(AccessSite[] sites) {
    for (AccessSite site : sites) {
      boolean isKnown =
          site.kind() != TypeKind.VOID
              && site.kind() != TypeKind.REFERENCE
              && (site.field() == null || site.field().trySetAccessible())
              && (site.width() == 0 || site.fixed() != AccessSite.VARIES);
      for (AccessSite other : sites) {
        isKnown &= other.group() != site.group() || other.kind() == site.kind();
      }
      if (!isKnown) {
        unknown.set(site.group());
      }
    }
  }

  private Cell cellOf(AccessSite site, int tag, long where) {
    Object target =
        site.fixed() == AccessSite.VARIES ? buffer.targetOf(tag) : buffer.fixed[site.fixed()];
    // The log may name an object by its place in an array.
    return switch (target) {
      case MemorySegment segment when site.width() > 0 ->
          new Cell(segment, where - segment.address(), site);
      case Object[] objects when site.field() != null -> new Cell(objects[(int) where], 0, site);
      case Object[] rows -> new Cell(rows[(int) (where >>> Integer.SIZE)], (int) where, site);
      case null, default -> new Cell(target, where, site);
    };
  }

  private void add(Copy copy, int site, Cell cell, long bits) {
    // Cells of one width that are not aligned may overlap, and a later write would hide this one.
    if (cell.site().width() > 0 && cell.where() % cell.site().width() != 0) {
      unknown.set(cell.site().group());
      changes.keySet().removeIf(earlier -> unknown.get(earlier.site().group()));
      return;
    }
    Change last = changes.get(cell);
    if (last == null && changes.size() < MOST_CELLS) {
      long now = load(cell);
      last = new Change(now, now);
    }
    if (last != null) {
      long after = cell.site().reduces() ? copy.code().reduce(site, last.after(), bits) : bits;
      changes.put(cell, new Change(last.before(), after));
    }
  }

  /** The variable and source line of an expected write that is not in memory; null if all are. */
  public @Nullable String firstMissing() {
    for (Map.Entry<Cell, Change> entry : changes.entrySet()) {
      AccessSite site = entry.getKey().site();
      long found = canonical(site.kind(), load(entry.getKey()));
      // If the copy allocated the object, the unchanged body has written a different one.
      boolean mayBeFresh =
          site.fixed() == AccessSite.VARIES
              && found == canonical(site.kind(), entry.getValue().before());
      if (found != canonical(site.kind(), entry.getValue().after()) && !mayBeFresh) {
        return site.description();
      }
    }
    return null;
  }

  /**
   * Normalises bits for comparison. The JVM does not specify a NaN's payload, and a log does not
   * narrow its values to the cell's type.
   */
  private static long canonical(TypeKind kind, long bits) {
    return switch (kind) {
      case DOUBLE -> Double.doubleToLongBits(Double.longBitsToDouble(bits));
      case FLOAT -> Float.floatToIntBits(Float.intBitsToFloat((int) bits));
      case INT -> (int) bits;
      case SHORT, CHAR -> (short) bits;
      case BYTE -> (byte) bits;
      case BOOLEAN -> bits & 1;
      default -> bits;
    };
  }

  private long load(Cell cell) {
    Field field = cell.site().field();
    if (field == null && cell.target() instanceof MemorySegment segment) {
      Cells cells = Cells.BY_SEGMENT_CLASS.get(segment.getClass());
      return cells.load(segment, cell.where(), cell.site().width());
    }
    if (field == null) {
      return AnyArray.load(Objects.requireNonNull(cell.target()), (int) cell.where(), buffer);
    }
    Object alone = Array.newInstance(field.getType(), 1);
    try {
      Array.set(alone, 0, field.get(cell.target()));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("The field is not accessible, although it was made so", e);
    }
    return AnyArray.load(alone, 0, buffer);
  }
}
