package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.buffer.chunk.Ownable;
import java.lang.foreign.MemorySegment;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that some {@link Ownable}s do not overlap and list no object twice, so that each cell has
 * only one index and thus one owner. One thread uses it at a time. It keeps none of the user's
 * objects alive.
 */
public final class DistinctMemories {
  /** The lists that last passed the check. Comparing with them is faster than hashing again. */
  private WeakReference<@Nullable List<@Nullable Object[]>> last = new WeakReference<>(null);

  public boolean areDistinct(List<Ownable> ownables, @Nullable Object[] fixed) {
    List<Object> direct = new ArrayList<>();
    List<@Nullable Object[]> lists = new ArrayList<>();
    for (Ownable ownable : ownables) {
      Object memory = fixed[ownable.fixed()];
      if (memory == null || (memory instanceof Object[]) != ownable.isIndirect()) {
        return false;
      }
      if (memory instanceof Object[] list) {
        lists.add(list);
        continue;
      }
      for (Object other : direct) {
        if (Segments.overlap(memory, other)) {
          return false;
        }
      }
      direct.add(memory);
    }
    if (lists.isEmpty()) {
      return true;
    }
    for (Object memory : direct) {
      Object array =
          memory instanceof MemorySegment segment ? segment.heapBase().orElse(null) : memory;
      @Nullable Object[] alone = new Object[1];
      alone[0] = array;
      lists.add(alone);
    }
    return matchLastPassed(lists) || haveNoObjectTwice(lists);
  }

  @SuppressWarnings("ReferenceEquality") // Memory is known by identity.
  private boolean matchLastPassed(List<@Nullable Object[]> lists) {
    List<@Nullable Object[]> known = last.get();
    if (known == null || known.size() != lists.size()) {
      return false;
    }
    for (int list = 0; list < known.size(); list++) {
      @Nullable Object[] now = lists.get(list);
      @Nullable Object[] then = known.get(list);
      int same = 0;
      while (same < now.length && same < then.length && now[same] == then[same]) {
        same++;
      }
      if (same < now.length) {
        return false;
      }
    }
    return true;
  }

  private boolean haveNoObjectTwice(List<@Nullable Object[]> lists) {
    List<@Nullable Object[]> copies = new ArrayList<>();
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(lists.getFirst().length));
    for (@Nullable Object[] list : lists) {
      copies.add(list.clone());
      for (Object object : copies.getLast()) {
        if (object != null && !seen.add(object)) {
          return false;
        }
      }
    }
    last = new WeakReference<>(copies);
    return true;
  }
}
