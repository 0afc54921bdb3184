package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * An instruction that is being analysed, and the footprint that takes its effects.
 *
 * @param place null for the call of the body itself
 * @param isCopied whether a copy of the body would call a copy of the method that is called here
 */
record Site(@Nullable Place place, Footprint found, boolean isCopied) {
  Site(@Nullable Place place, Footprint found) {
    this(place, found, true);
  }

  Site uncopied() {
    return new Site(place, found, false);
  }

  /** The file and line. */
  String where() {
    return place == null ? "the loop" : place.toString();
  }

  /**
   * Records code that is not known to be safe to run ahead.
   *
   * @param cause what the code does, as a verb and its object
   * @return null, which stands for code that the analysis does not get past
   */
  @Nullable Value barrier(String cause) {
    if (found.barrier == null) {
      found.barrier = where() + " " + cause;
    }
    return null;
  }

  void mayThrow() {
    found.mayThrow = true;
  }

  void throwsIfNegative(Term term) {
    found.notNegative.add(term);
  }

  /** The instruction throws unless a reference is to a {@code type}. */
  void use(Value reference, Class<?> type) {
    for (Source source : reference.sources()) {
      if (source instanceof Source.Shared(Path path)) {
        found.uses.add(new Footprint.Use(path, type));
      } else if (!(source instanceof Source.Slice) || !type.isAssignableFrom(MemorySegment.class)) {
        mayThrow();
      }
    }
  }

  void access(Access.Target target, CellRange cells, boolean writes, @Nullable Path layout) {
    found.accesses.add(
        new Access(target, cells.first(), cells.last(), cells.width(), writes, layout, where()));
  }
}
