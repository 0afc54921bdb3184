package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Range;

/**
 * The elements or bytes that an instruction touches, from the first to the last.
 *
 * @param width the number of elements or bytes; zero if it varies
 */
record CellRange(Term first, Term last, int width) {
  static final CellRange FIELD = at(Range.ZERO);
  static final CellRange ALL = new CellRange(Range.ANY_LONG, Range.ANY_LONG, 0);

  static CellRange at(Term index) {
    return new CellRange(index, index, 1);
  }

  static CellRange from(Term first, Term count) {
    boolean small =
        count instanceof Range known
            && known.isInvariant()
            && known.min() > 0
            && known.min() <= Long.BYTES;
    return new CellRange(
        first, first.plus(count.minus(Range.ONE)), small ? (int) ((Range) count).min() : 0);
  }

  static CellRange between(Term from, Term to) {
    return new CellRange(from, to.minus(Range.ONE), 0);
  }
}
