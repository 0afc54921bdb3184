package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.TypeKind;
import org.jspecify.annotations.Nullable;

/** Chooses the storage for a set of accesses that both read and write, by their access pattern. */
final class StorageChoice {
  /** Every chunk clears and scans a whole work array. */
  private static final int LONGEST_WORK_ARRAY = 1 << 20;

  /**
   * Clearing and scanning so short an array is cheap, even if the body uses only single elements.
   */
  private static final int SHORT_ARRAY = 1 << 12;

  /** Whether any write is not a reduction. Reductions alone stay in the log, free of conflicts. */
  private boolean isStored;

  private boolean isReduced;
  private boolean holdsPrimitives;
  private boolean holdsNumbers;
  private boolean hasRange;
  private boolean readsAtRandom;

  // Whether each iteration stores to the same elements, and whether to many of them.
  private boolean isReused;
  private boolean isReusedWidely;

  /**
   * Whether those stores are unconditional. An array of sums that is sometimes reset is no work
   * array.
   */
  private boolean isAlwaysReused;

  /**
   * Takes account of one touch of the set.
   *
   * @param cell null for a bulk access
   * @param stores whether the touch is a write other than a reduction
   */
  void add(Touch touch, @Nullable CellAccess cell, boolean stores) {
    Place place = touch.step.place;
    isStored |= stores;
    isReduced |= touch.writes && !stores;
    holdsPrimitives |= cell != null && cell.type().isPrimitive();
    holdsNumbers |= cell != null && cell.type().isPrimitive() && cell.kind() != TypeKind.BOOLEAN;
    hasRange |= cell == null;
    for (Access access : touch.shared) {
      Term first = access.first();
      hasRange |= first.sweeps();
      readsAtRandom |= cell != null && !stores && !first.sweeps() && !first.isRegular();
      boolean isWhole = cell == null && first.equals(Term.Range.ANY_LONG);
      boolean repeats = stores && (isWhole || first.repeats());
      isReused |= repeats;
      isAlwaysReused |=
          repeats && place != null && !place.method().isUnderCondition(place.position());
      isReusedWidely |= repeats && (cell == null || first.hasCounter());
    }
  }

  /**
   * Whether pages can hold the set. A sum that iterations share stays in the log, since in a page
   * every update would be a conflict.
   *
   * @param advances whether its writes move with the iteration
   */
  boolean suitsPages(Kind kind, long length, boolean advances) {
    return (kind == Kind.BYTES ? length >= 0 : kind == Kind.ELEMENTS && holdsNumbers)
        && (!isReduced || advances || isAlwaysReused);
  }

  /**
   * Chooses the storage, once all touches have been added.
   *
   * @param length the length of the one object that the set reaches; negative if it may reach
   *     several
   * @param rereads whether an iteration may read the set after it has written it
   * @param allowsWhole whether a storage is allowed that commits a chunk only as a whole
   */
  Storage choose(Kind kind, long length, boolean rereads, boolean allowsWhole) {
    boolean isFixed = length >= 0;
    if (!isStored || kind == Kind.FIELD) {
      return isStored && isFixed ? Storage.CACHED : Storage.FILTERED;
    }
    boolean isWorkArray =
        kind == Kind.ELEMENTS
            && holdsPrimitives
            && isFixed
            && rereads
            && (isReduced ? isAlwaysReused : isReused)
            && length <= (isReusedWidely ? LONGEST_WORK_ARRAY : SHORT_ARRAY);
    boolean isDense = (kind == Kind.BYTES ? isFixed : holdsNumbers) && hasRange && !readsAtRandom;
    return !allowsWhole
        ? Storage.FILTERED
        : isWorkArray ? Storage.PRIVATE : isDense ? Storage.PAGED : Storage.FILTERED;
  }
}
