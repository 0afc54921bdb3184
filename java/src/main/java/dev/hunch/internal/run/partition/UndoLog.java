package dev.hunch.internal.run.partition;

import dev.hunch.internal.buffer.SavedCells;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.rewrite.footprint.Evaluator;
import dev.hunch.internal.rewrite.footprint.Extent;
import dev.hunch.internal.rewrite.footprint.Members;
import dev.hunch.internal.rewrite.footprint.TargetNode;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Saves the cells that one thread's pieces of a round are about to write, and restores them.
 *
 * <p>It keeps no addresses. A restore walks the same pieces in the same order, and so meets the
 * same cells. A range is saved whole, but restored one iteration at a time: between the cells of
 * two iterations there may be others that belong to an earlier piece.
 */
final class UndoLog {
  private enum Pass {
    MEASURE,
    SAVE,
    SKIP,
    RESTORE
  }

  /** Null between calls, when the workspace that they belong to may be dropped. */
  private @Nullable SavedCells cells;

  /** The first and the last iteration of each piece, counted from the start of the round. */
  private final Longs pieces = new Longs();

  void use(@Nullable SavedCells newCells) {
    cells = newCells;
  }

  private SavedCells cells() {
    return Objects.requireNonNull(cells);
  }

  /** How many bytes it would take to save the first {@code count} iterations of a round. */
  long bytesFor(List<TargetNode> written, int count) {
    return walk(written, 0, count - 1, Pass.MEASURE);
  }

  void save(List<TargetNode> written, int first, int last) {
    walk(written, first, last, Pass.SAVE);
    pieces.add(first);
    pieces.add(last);
  }

  /** Puts back what was saved for the pieces from iteration {@code from} on. */
  void restore(List<TargetNode> written, int from) {
    cells().rewind();
    for (int i = 0; i < pieces.size(); i += 2) {
      int first = (int) pieces.get(i);
      walk(written, first, (int) pieces.get(i + 1), first < from ? Pass.SKIP : Pass.RESTORE);
    }
  }

  void clear() {
    cells().clear();
    pieces.truncate(0);
  }

  private long walk(List<TargetNode> written, int first, int last, Pass pass) {
    long bytes = 0;
    for (int i = 0; i < written.size(); i++) {
      TargetNode node = written.get(i);
      Members members = node.members;
      for (int member = 0; member < members.size(); member++) {
        int owner = members.ownerOf(member);
        if (owner == Members.ANY) {
          bytes += visit(node, members.get(member), first, last, pass);
        } else if (first <= owner && owner <= last) {
          bytes += visit(node, members.get(member), owner, owner, pass);
        }
      }
    }
    return bytes;
  }

  private long visit(TargetNode node, Object memory, int first, int last, Pass pass) {
    if (!node.holds(memory) || (memory instanceof MemorySegment segment && segment.isReadOnly())) {
      return 0;
    }
    Field field = node.target.field();
    Class<?> cell =
        field != null
            ? field.getType()
            : memory instanceof MemorySegment ? byte.class : memory.getClass().getComponentType();
    int type = SavedCells.typeOf(cell);
    long length = Evaluator.lengthOf(memory);
    long bytes = 0;
    for (int i = 0; i < node.writtenExtents(); i++) {
      Extent extent = node.writtenExtent(i);
      long start = extent.start(first, last);
      long count = Math.max(0, extent.end(first, last, length) - start);
      bytes += count * SavedCells.widthOf(type);
      if (pass == Pass.MEASURE || count == 0) {
        continue;
      }
      int at = cells().advance(type, (int) count);
      if (pass == Pass.SAVE) {
        SavedCells.copyOut(memory, field, start, cells().array(type), at, (int) count);
      }
      try {
        for (int iteration = first; pass == Pass.RESTORE && iteration <= last; iteration++) {
          long from = extent.start(iteration, iteration);
          long to = extent.end(iteration, iteration, length);
          if (from < to) {
            SavedCells.copyBack(
                cells().array(type),
                at + (int) (from - start),
                memory,
                field,
                from,
                (int) (to - from));
          }
        }
      } catch (IllegalStateException closed) {
        // Another thread has closed the arena, so its cells are gone. The rest must be restored.
      }
    }
    return bytes;
  }
}
