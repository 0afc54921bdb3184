package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.TargetNode.AccessNode;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a cell that one iteration of a round may write and another may read or write. Cells are
 * compared by object identity and address, never by name.
 *
 * <p>A reference that the loop writes may not be read at all, even by the same iteration. The paths
 * are evaluated before the round, and the write would make them lead to other objects.
 */
final class Dependences {
  static final long MAX_SEGMENT_PAIRS = 1 << 22;

  private final Owners owners = new Owners();

  // The last dependence that was found, and its description. A loop that is refused in every round
  // for the same reason then allocates only once.
  private @Nullable AccessNode write;
  private @Nullable AccessNode other;
  private String description = "";

  /**
   * Describes the first dependence between a written target and any target; null if there is none.
   */
  @Nullable String first(List<TargetNode> written, List<TargetNode> targets) {
    try {
      for (int i = 0; i < written.size(); i++) {
        if (anyOn(written.get(i), targets)) {
          return description;
        }
      }
      return null;
    } finally {
      owners.clear();
    }
  }

  private boolean anyOn(TargetNode written, List<TargetNode> targets) {
    boolean filled = false;
    for (int i = 0; i < targets.size(); i++) {
      TargetNode touched = targets.get(i);
      Access.Target one = written.target;
      Access.Target two = touched.target;
      if (isSegment(one) || isSegment(two)) {
        boolean comparable =
            one.kind() != Kind.FIELD
                && two.kind() != Kind.FIELD
                && !(one.kind() == Kind.TRACKED && two.kind() == Kind.TRACKED);
        if (comparable && meetByAddress(written, touched)) {
          return true;
        }
      } else if (mayBeTheSameCells(one, two)) {
        boolean apart = meeting(written, Bounds.HUGE, touched, Bounds.HUGE, 0, false) == null;
        if (apart && !one.mayHoldReferences()) {
          continue;
        }
        if (!filled) {
          owners.fill(written);
          filled = true;
        }
        if (meetByIdentity(written, touched, apart)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isSegment(Access.Target target) {
    return target.kind() == Kind.BYTES || target.kind() == Kind.TRACKED;
  }

  static boolean mayBeTheSameCells(Access.Target one, Access.Target two) {
    return Objects.equals(one.field(), two.field())
        && (one.type().isAssignableFrom(two.type()) || two.type().isAssignableFrom(one.type()));
  }

  /**
   * Whether two targets have a dependence through an object that both reach.
   *
   * @param apart whether different iterations touch different cells, even of one object
   */
  private boolean meetByIdentity(TargetNode written, TargetNode touched, boolean apart) {
    Members members = touched.members;
    for (int member = 0; member < members.size(); member++) {
      Object object = members.get(member);
      int owner = owners.of(object);
      if (owner == Owners.NONE) {
        continue;
      }
      boolean references =
          written.target.kind() == Kind.FIELD
              ? written.target.mayHoldReferences()
              : object instanceof Object[];
      boolean shared = !apart && (owner == Members.ANY || owner != members.ownerOf(member));
      if ((references && found(written, Bounds.HUGE, touched, Bounds.HUGE, 0, true))
          || (shared && found(written, Bounds.HUGE, touched, Bounds.HUGE, 0, false))) {
        return true;
      }
    }
    return false;
  }

  private boolean meetByAddress(TargetNode written, TargetNode touched) {
    // Off-heap memory overlaps no Java array, so the arrays, which may be many, are not listed.
    if ((touched.target.kind() == Kind.ELEMENTS && isAllNative(written))
        || (written.target.kind() == Kind.ELEMENTS && isAllNative(touched))) {
      return false;
    }
    Members ones = written.members;
    Members twos = touched.members;
    if ((long) ones.size() * twos.size() > MAX_SEGMENT_PAIRS) {
      return describe(written.writes.getFirst(), touched.accesses.getFirst());
    }
    for (int i = 0; i < ones.size(); i++) {
      for (int j = 0; j < twos.size(); j++) {
        boolean oneIteration = ones.ownerOf(i) != Members.ANY && ones.ownerOf(i) == twos.ownerOf(j);
        if (!oneIteration && meet(written, ones.get(i), touched, twos.get(j))) {
          return true;
        }
      }
    }
    return false;
  }

  static boolean isAllNative(TargetNode node) {
    for (int member = 0; member < node.members.size(); member++) {
      Object memory = node.members.get(member);
      if (memory instanceof MemorySegment segment
          ? !segment.isNative()
          : memory.getClass().isArray()) {
        return false;
      }
    }
    return true;
  }

  private boolean meet(TargetNode written, Object one, TargetNode touched, Object two) {
    if (!written.holds(one) || !touched.holds(two) || !Segments.overlap(one, two)) {
      return false;
    }
    if (one instanceof MemorySegment first && two instanceof MemorySegment second) {
      long shift = second.address() - first.address();
      return found(written, first.byteSize(), touched, second.byteSize(), shift, false);
    }
    return describe(written.writes.getFirst(), touched.accesses.getFirst());
  }

  private boolean found(
      TargetNode written,
      long length,
      TargetNode touched,
      long otherLength,
      long shift,
      boolean readAtAll) {
    for (int i = 0; i < written.writes.size(); i++) {
      AccessNode one = written.writes.get(i);
      AccessNode two = meeting(one, length, touched, otherLength, shift, readAtAll);
      if (two != null) {
        return describe(one, two);
      }
    }
    return false;
  }

  private static @Nullable AccessNode meeting(
      TargetNode written,
      long length,
      TargetNode touched,
      long otherLength,
      long shift,
      boolean readAtAll) {
    AccessNode met = null;
    for (int i = 0; met == null && i < written.writes.size(); i++) {
      met = meeting(written.writes.get(i), length, touched, otherLength, shift, readAtAll);
    }
    return met;
  }

  /**
   * The first access of {@code touched} that may share a cell with a write, or null.
   *
   * @param readAtAll true to look for a read in any iteration; false for any access in another
   *     iteration
   */
  private static @Nullable AccessNode meeting(
      AccessNode write,
      long length,
      TargetNode touched,
      long otherLength,
      long shift,
      boolean readAtAll) {
    for (int i = 0; i < touched.accesses.size(); i++) {
      AccessNode other = touched.accesses.get(i);
      if (!(readAtAll && other.access().writes())
          && write.extent().meets(length, other.extent(), otherLength, shift, readAtAll)) {
        return other;
      }
    }
    return null;
  }

  @SuppressWarnings("ReferenceEquality") // Each access has one node.
  private boolean describe(AccessNode newWrite, AccessNode newOther) {
    if (newWrite != write || newOther != other) {
      write = newWrite;
      other = newOther;
      description = descriptionOf(newWrite.access(), newOther.access());
    }
    return true;
  }

  private static String descriptionOf(Access write, Access other) {
    if (write.target().kind() == Access.Kind.TRACKED) {
      return "%s reads %s directly, while %s writes that memory through %s; read it through the wrapper"
          .formatted(other.place(), other.target(), write.place(), write.target());
    }
    return "%s writes %s, and another iteration may %s that cell%s at %s"
        .formatted(
            write.place(),
            write.target(),
            other.writes() ? "write" : "read",
            other.target().toString().equals(write.target().toString())
                ? ""
                : " through " + other.target(),
            other.place());
  }
}
