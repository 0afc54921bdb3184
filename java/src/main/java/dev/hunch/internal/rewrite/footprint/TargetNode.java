package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.memory.Backing;
import dev.hunch.internal.memory.Backings;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An {@link Access.Target}, with its objects and its accesses in one round. */
public final class TargetNode {
  public final Access.Target target;
  public final Members members;

  final List<AccessNode> accesses = new ArrayList<>();
  final List<AccessNode> writes = new ArrayList<>();

  /**
   * The extents of the writes, with adjacent ones joined. Only the first {@link #joined} are used.
   */
  private final List<Extent> written = new ArrayList<>();

  private int joined;

  private final Map<TargetNode, DistinctObjects> distinct = new HashMap<>(0);

  /** An {@link Access}, with the cells that it may touch in one round. */
  record AccessNode(
      Access access, TermNode first, TermNode last, @Nullable Members layout, Extent extent) {}

  TargetNode(Access.Target target, Evaluator evaluator) {
    this.target = target;
    this.members = evaluator.membersOf(target.path());
  }

  void add(Access access, Evaluator evaluator) {
    Members layout = access.layout() == null ? null : evaluator.membersOf(access.layout());
    var node =
        new AccessNode(
            access,
            evaluator.nodeOf(access.first()),
            evaluator.nodeOf(access.last()),
            layout,
            new Extent());
    accesses.add(node);
    if (access.writes()) {
      writes.add(node);
      written.add(new Extent());
    }
  }

  /** Whether a member is memory of this target's type. Any other makes the access throw. */
  public boolean holds(Object member) {
    return target.type().isInstance(member)
        && (target.kind() != Access.Kind.ELEMENTS || member.getClass().isArray());
  }

  DistinctObjects distinctFrom(TargetNode other) {
    DistinctObjects known = distinct.get(other);
    if (known == null) {
      known = new DistinctObjects();
      distinct.put(other, known);
    }
    return known;
  }

  void findExtents() {
    joined = 0;
    for (int i = 0; i < accesses.size(); i++) {
      AccessNode node = accesses.get(i);
      node.extent().set(node.first().bounds(), node.last().bounds(), node.access().width());
      if (node.access().writes()
          && (joined == 0 || !written.get(joined - 1).absorb(node.extent()))) {
        written
            .get(joined++)
            .set(node.first().bounds(), node.last().bounds(), node.access().width());
      }
    }
  }

  /**
   * Whether a write's range overlaps that of another access, and only residues separate the two.
   */
  boolean interleaves() {
    boolean any = false;
    for (int i = 0; i < writes.size(); i++) {
      any |= writes.get(i).extent().interleaves;
    }
    return any;
  }

  /** Makes the rest of this round's checks use only the ranges of the writes. */
  void ignoreResidues() {
    for (int i = 0; i < writes.size(); i++) {
      writes.get(i).extent().ignoreResidue();
    }
  }

  public int writtenExtents() {
    return joined;
  }

  public Extent writtenExtent(int index) {
    return written.get(index);
  }

  /** Why other threads may not use one of the target's segments; null if they may. */
  public @Nullable String obstacle(boolean mayWriteFiles) {
    for (int member = 0; target.kind() == Access.Kind.BYTES && member < members.size(); member++) {
      if (members.get(member) instanceof MemorySegment segment) {
        String obstacle = Segments.obstacleIn(segment);
        if (obstacle == null
            && !mayWriteFiles
            && !writes.isEmpty()
            && backingOf(segment).mayBeFile()) {
          obstacle = "may be a mapped file, whose writes must be made in order";
        }
        if (obstacle != null) {
          return accesses.getFirst().access().place() + " uses " + target + ", which " + obstacle;
        }
      }
    }
    return null;
  }

  /**
   * The backing of a member. If it is not cached, the other members' backings are probably not
   * either, so all are looked up at once.
   */
  Backing backingOf(MemorySegment member) {
    Backing known = Backings.known(member);
    if (known != null) {
      return known;
    }
    // The members are copied before the clock is read, since another thread may be replacing them.
    Object[] all = members.snapshot().objects();
    long time = System.nanoTime();
    for (Object other : all) {
      if (other instanceof MemorySegment segment) {
        var _ = Backings.of(segment, time);
      }
    }
    return Backings.of(member);
  }

  /** Whether an access may throw, for a null, a bad index, or a segment that refuses it. */
  boolean mayThrow() {
    if (members.mayFailAs(target.type())) {
      return true;
    }
    long shortest = Long.MAX_VALUE;
    long alignment = Long.MAX_VALUE;
    for (int member = 0; member < members.size(); member++) {
      Object memory = members.get(member);
      shortest = Math.min(shortest, Evaluator.lengthOf(memory));
      if (memory instanceof MemorySegment segment) {
        // A read of a file that has been cut short throws too.
        if (segment.isMapped() || (segment.isReadOnly() && !writes.isEmpty())) {
          return true;
        }
        alignment = Math.min(alignment, segment.maxByteAlignment());
      }
    }
    for (int i = 0; i < accesses.size(); i++) {
      AccessNode node = accesses.get(i);
      if (node.first().bounds().min() < 0
          || node.last().bounds().max() >= shortest
          || mayBeMisaligned(node, alignment)) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayBeMisaligned(AccessNode node, long alignment) {
    Members layouts = node.layout();
    if (layouts == null) {
      return false;
    }
    if (layouts.mayFailAs(MemoryLayout.class)) {
      return true;
    }
    for (int member = 0; member < layouts.size(); member++) {
      MemoryLayout layout = (MemoryLayout) layouts.get(member);
      long needed = layout.byteAlignment();
      if (needed > Math.min(alignment, layout.byteSize())
          || !node.first().bounds().residue.isMultipleOf(needed)) {
        return true;
      }
    }
    return false;
  }
}
