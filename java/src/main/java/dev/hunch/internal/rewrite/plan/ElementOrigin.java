package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Path;
import java.lang.classfile.CodeElement;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The array load that produced the object of a logged store, as in {@code b = atoms[k]; b.force -=
 * f} or {@code rows[k][j] += f}. The log then holds the index and not the object, since storing a
 * reference costs more in garbage collection than all the rest of an entry.
 *
 * @param position the position of the load
 * @param array the number of the array, as {@link Group#fixed}. The loop does not write it.
 */
public record ElementOrigin(int position, int array) {
  static @Nullable ElementOrigin of(CellAccess store, Trace trace, Groups groups) {
    if (store.isInSegment() || store.address().isEmpty()) {
      return null;
    }
    List<CodeElement> code = trace.method.elements();
    Producers producers = groups.producersOf(trace.method);
    int depth = store.kind().slotSize() + store.addressSlots() - 1;
    int load = producers.before(store.place().position()).get(depth);
    if (load >= 0
        && code.get(load) instanceof LoadInstruction local
        && isUnchangedUpTo(load, store)) {
      load = producers.ofLocal(load, local.slot());
      // The load must be stored straight to the local, so that the saved index always matches it.
      boolean isStored =
          load >= 0
              && code.get(load + 1) instanceof StoreInstruction stored
              && stored.slot() == local.slot();
      load = isStored ? load : Producers.SEVERAL;
    }
    Step step =
        load >= 0 && code.get(load) instanceof ArrayLoadInstruction ? trace.stepAt(load) : null;
    Path array = step == null || groups.buffers(step) ? null : onlyPathOf(step.reads);
    return array == null ? null : new ElementOrigin(load, groups.numberOfFixed(array));
  }

  /** Whether the local that {@code load} reads is unchanged from there to the store. */
  private static boolean isUnchangedUpTo(int load, CellAccess store) {
    List<CodeElement> code = store.place().method().elements();
    int slot = ((LoadInstruction) code.get(load)).slot();
    for (int position = load; position < store.place().position(); position++) {
      if (code.get(position) instanceof StoreInstruction stored && stored.slot() == slot) {
        return false;
      }
    }
    return load < store.place().position();
  }

  private static @Nullable Path onlyPathOf(Step.Touch reads) {
    Path only = null;
    for (Access access : reads.shared) {
      Path path = access.target().path();
      if (!reads.own.isEmpty() || !path.isSingle() || (only != null && !only.equals(path))) {
        return null;
      }
      only = path;
    }
    return only;
  }
}
