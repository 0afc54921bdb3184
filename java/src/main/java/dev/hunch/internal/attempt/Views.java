package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds the views of one attempt, one for each array, created on first use. The subclass decides
 * what kind they are.
 */
public abstract class Views {
  private static final int MAX_MOVES = 4;
  private static final int CACHE_INDEX_STEP = 37;

  /** A cache in front of {@link #all}, indexed by {@link ArrayData#cacheIndex}. */
  final @Nullable View[] viewCache = new View[ArrayData.CACHE_SIZE];

  private final IdentityHashMap<ArrayData, View> all = new IdentityHashMap<>(8);

  public final View of(ArrayData data) {
    View view = viewCache[data.cacheIndex];
    return view != null && view.data == data ? view : lookUp(data);
  }

  protected abstract View create(ArrayData data);

  protected final int viewCount() {
    return all.size();
  }

  protected final void forgetViews() {
    if (!all.isEmpty()) {

      all.clear();
      Arrays.fill(viewCache, null);
    }
  }

  private View lookUp(ArrayData data) {
    View view = all.get(data);
    if (view == null) {
      view = create(data);
      all.put(data, view);
    }
    // Two arrays with the same cache index would evict each other on every access, so move one.
    int cacheIndex = data.cacheIndex;
    for (int moves = 0; moves < MAX_MOVES && isTaken(cacheIndex); moves++) {
      cacheIndex = (cacheIndex + CACHE_INDEX_STEP) & (ArrayData.CACHE_SIZE - 1);
      data.cacheIndex = cacheIndex;
    }
    viewCache[cacheIndex] = view;
    return view;
  }

  private boolean isTaken(int cacheIndex) {
    View cached = viewCache[cacheIndex];
    return cached != null && cached.data.cacheIndex == cacheIndex;
  }
}
