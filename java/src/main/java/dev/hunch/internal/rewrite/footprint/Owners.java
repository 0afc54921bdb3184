package dev.hunch.internal.rewrite.footprint;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An identity map from objects to the iteration that writes each. It allocates only to grow. */
final class Owners {
  /** What {@link #of} returns for an object that is not in the map. */
  static final int NONE = -2;

  /**
   * Up to this many objects are searched linearly, which avoids writing hash codes to their
   * headers.
   */
  private static final int FEW = 4;

  /** Most look-ups miss, and in a sparse table a miss is a well-predicted branch. */
  private static final int FEWEST_HASHED_SLOTS = 1 << 9;

  private static final int KEPT_SLOTS = 1 << 18;

  private @Nullable Object[] objects = new Object[FEW];
  private int[] owners = new int[FEW];
  private int slots;

  /**
   * Refills the map from a target. An object that two iterations reach gets {@link Members#ANY}.
   */
  void fill(TargetNode written) {
    Members members = written.members;
    clear();
    int size = members.size();
    slots = size <= FEW ? FEW : Math.max(Integer.highestOneBit(size) * 4, FEWEST_HASHED_SLOTS);
    if (slots > objects.length) {
      int[] moreOwners = new int[slots];
      objects = new Object[slots];
      owners = moreOwners;
    }
    for (int member = 0; member < members.size(); member++) {
      Object object = members.get(member);
      if (written.holds(object)) {
        int slot = slotOf(object);
        boolean agrees = objects[slot] == null || owners[slot] == members.ownerOf(member);
        owners[slot] = agrees ? members.ownerOf(member) : Members.ANY;
        objects[slot] = object;
      }
    }
  }

  /** The iteration that writes an object, or {@link Members#ANY}, or {@link #NONE}. */
  int of(Object object) {
    int slot = slotOf(object);
    return slot == slots || objects[slot] == null ? NONE : owners[slot];
  }

  void clear() {
    Arrays.fill(objects, 0, Math.min(slots, objects.length), null);
    slots = 0;
    if (objects.length > KEPT_SLOTS) {
      objects = new Object[FEW];
      owners = new int[FEW];
    }
  }

  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  private int slotOf(Object object) {
    int mask = slots == FEW ? -1 : slots - 1;
    int slot = slots == FEW ? 0 : System.identityHashCode(object) & mask;
    while (slot < slots && objects[slot] != null && objects[slot] != object) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
