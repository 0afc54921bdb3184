package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.TargetNode.AccessNode;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether two sets of accesses may touch the same cell in a round, in any of its iterations.
 * It examines objects only if the accesses have the same field or type of array. One thread uses it
 * from {@link #begin} to {@link #end}.
 */
public final class Overlaps {
  private final Evaluator evaluator;
  private final Owners owners = new Owners();

  /** The nodes whose extents have been found in this round. */
  private final Set<TargetNode> measured = new HashSet<>();

  private final boolean byObject;

  /**
   * Creates a check for the accesses of one footprint.
   *
   * @param byObject whether two accesses of one object count as overlapping, whatever their cells
   */
  public Overlaps(Footprint footprint, boolean byObject) {
    this.byObject = byObject;
    this.evaluator = new Evaluator(footprint.links, /* mayReplaceElements= */ false);
  }

  public void begin(Object body, @Nullable Object items, long from, int count) {
    evaluator.begin(body, items, from, count);
  }

  /** Drops the references to the user's objects. */
  public void end() {
    evaluator.end();
    owners.clear();
    measured.clear();
  }

  /** Why the answers of this round cannot be trusted, or null. */
  public @Nullable String failure() {
    return evaluator.failure();
  }

  /** Groups some accesses by target. The result can be used in every round. */
  public List<TargetNode> nodesOf(List<Access> accesses) {
    Map<Target, TargetNode> nodes = new LinkedHashMap<>();
    for (Access access : accesses) {
      TargetNode node = nodes.get(access.target());
      if (node == null) {
        node = new TargetNode(access.target(), evaluator);
        nodes.put(access.target(), node);
      }
      node.add(access, evaluator);
    }
    return new ArrayList<>(nodes.values());
  }

  public Members membersOf(Path path) {
    return evaluator.membersOf(path);
  }

  /**
   * The cells that some accesses may write in this round. The result stays valid after the round.
   */
  public List<Extent> writtenBy(List<TargetNode> nodes) {
    List<Extent> extents = new ArrayList<>();
    for (TargetNode node : nodes) {
      measure(node);
      for (int i = 0; i < node.writtenExtents(); i++) {
        extents.add(node.writtenExtent(i).copy());
      }
    }
    return extents;
  }

  /** False if the types of their cells show that two targets cannot overlap. */
  public static boolean areComparable(Target one, Target two) {
    if (one.kind() == Kind.BYTES || two.kind() == Kind.BYTES) {
      Target other = one.kind() == Kind.BYTES ? two : one;
      return other.kind() == Kind.BYTES
          || (other.kind() == Kind.ELEMENTS && other.type() != Object[].class);
    }
    return one.kind() == two.kind() && Dependences.mayBeTheSameCells(one, two);
  }

  public boolean meet(List<TargetNode> ones, List<TargetNode> twos) {
    for (int i = 0; i < ones.size(); i++) {
      for (int j = 0; j < twos.size(); j++) {
        if (areComparable(ones.get(i).target, twos.get(j).target)
            && meet(ones.get(i), twos.get(j))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean meet(TargetNode one, TargetNode two) {
    if (one.target.kind() != two.target.kind()) {
      TargetNode segments = one.target.kind() == Kind.BYTES ? one : two;
      if (!segments.target.path().isLinked() && Dependences.isAllNative(segments)) {
        return false;
      }
    }
    // A linked object may also be one that the loop has yet to make.
    if (one.target.path().isLinked() || two.target.path().isLinked()) {
      return true;
    }
    if (one.target.kind() == Kind.BYTES || two.target.kind() == Kind.BYTES) {
      return meetByAddress(one, two);
    }
    return shareObject(one, two) && extentsMeet(one, Bounds.HUGE, two, Bounds.HUGE, 0);
  }

  private boolean shareObject(TargetNode one, TargetNode two) {
    boolean isFewer = one.members.size() <= two.members.size();
    DistinctObjects known = one.distinctFrom(two);
    if (known.areStillDisjoint(one.members, two.members)) {
      return false;
    }
    Members many = isFewer ? two.members : one.members;
    owners.fill(isFewer ? one : two);
    for (int member = 0; member < many.size(); member++) {
      if (owners.of(many.get(member)) != Owners.NONE) {
        return true;
      }
    }
    known.remember(one.members, two.members);
    return false;
  }

  private boolean meetByAddress(TargetNode one, TargetNode two) {
    if ((long) one.members.size() * two.members.size() > Dependences.MAX_SEGMENT_PAIRS) {
      return true;
    }
    for (int i = 0; i < one.members.size(); i++) {
      for (int j = 0; j < two.members.size(); j++) {
        Object first = one.members.get(i);
        Object second = two.members.get(j);
        if (one.holds(first)
            && two.holds(second)
            && Segments.overlap(first, second)
            && (!(first instanceof MemorySegment a && second instanceof MemorySegment b)
                || extentsMeet(one, a.byteSize(), two, b.byteSize(), b.address() - a.address()))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean extentsMeet(
      TargetNode one, long length, TargetNode two, long otherLength, long shift) {
    if (byObject) {
      return true;
    }
    measure(one);
    measure(two);
    for (AccessNode first : one.accesses) {
      for (AccessNode second : two.accesses) {
        if (first.extent().meets(length, second.extent(), otherLength, shift, true)) {
          return true;
        }
      }
    }
    return false;
  }

  private void measure(TargetNode node) {
    if (measured.add(node)) {
      node.findExtents();
    }
  }
}
