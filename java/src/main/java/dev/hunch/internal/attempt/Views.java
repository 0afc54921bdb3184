package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.Region;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The views of one attempt, made on first use. A protocol supplies the subclass. */
public abstract class Views {
  private static final int MAX_MOVES = 4;
  private static final int SEAT_STEP = 37;

  /** A cache in front of {@link #all}, indexed by {@link Region#seat}. */
  final @Nullable View[] seats = new View[Region.SEATS];

  private final IdentityHashMap<Region, View> all = new IdentityHashMap<>(8);

  public final View of(Region region) {
    View view = seats[region.seat];
    return view != null && view.region == region ? view : seat(region);
  }

  protected abstract View create(Region region);

  protected final int viewCount() {
    return all.size();
  }

  protected final void forgetViews() {
    if (!all.isEmpty()) {

      all.clear();
      Arrays.fill(seats, null);
    }
  }

  private View seat(Region region) {
    View view = all.get(region);
    if (view == null) {
      view = create(region);
      all.put(region, view);
    }
    // Two regions that shared a seat would throw each other out on every access, so move one.
    int seat = region.seat;
    for (int moves = 0; moves < MAX_MOVES && isTaken(seat); moves++) {
      seat = (seat + SEAT_STEP) & (Region.SEATS - 1);
      region.seat = seat;
    }
    seats[seat] = view;
    return view;
  }

  private boolean isTaken(int seat) {
    View sitter = seats[seat];
    return sitter != null && sitter.region.seat == seat;
  }
}
