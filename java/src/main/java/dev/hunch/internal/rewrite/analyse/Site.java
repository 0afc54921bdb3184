package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * An instruction that is being analysed, and the footprint in which its effects are recorded.
 *
 * @param isCopied whether a copy of the body would call a copy of the method that is called here
 * @param receiver the receiver of a call, if the call's effect depends on it
 */
record Site(Step step, Footprint found, boolean isCopied, Step.@Nullable Receiver receiver) {
  Site(Step step, Footprint found) {
    this(step, found, true, null);
  }

  Site uncopied() {
    return new Site(step, found, false, receiver);
  }

  Site on(Step.Receiver newReceiver) {
    return new Site(step, found, isCopied, newReceiver);
  }

  /** Null for the call of the body itself. */
  @Nullable Place place() {
    return step.place;
  }

  String where() {
    return step.where();
  }

  /**
   * Records code that is not known to be safe to run ahead.
   *
   * @param cause what the code does, as a verb and its object
   * @return null, which stands for code that the analysis does not get past
   */
  @Nullable Value barrier(String cause) {
    String barrier = needsCopy(cause);
    if (receiver != null) {
      step.callees.add(new Step.Callee(receiver, Step.Effect.BARRIER, null, barrier));
    } else if (step.barrier == null) {
      step.barrier = barrier;
    }
    return null;
  }

  /** Records code that can run ahead only in a copy, and returns a description of it. */
  String needsCopy(String cause) {
    String description = where() + " " + cause;
    if (found.barrier == null) {
      found.barrier = description;
    }
    return description;
  }

  void calls(Step.Effect effect, @Nullable Trace code) {
    step.callees.add(new Step.Callee(receiver, effect, code, null));
  }

  /** Records code that may allocate, which is likely to abort a hardware transaction. */
  void allocates(String cause) {
    if (found.allocation == null) {
      found.allocation = where() + " " + cause;
    }
  }

  void mayThrow() {
    found.mayThrow = true;
  }

  void throwsIfNegative(Term term) {
    found.notNegative.add(term);
  }

  /** Records that the instruction throws unless a reference is to a {@code type}. */
  void use(Value reference, Class<?> type) {
    for (Source source : reference.sources()) {
      if (source instanceof Source.Shared(Path path)) {
        found.uses.add(new Footprint.Use(path, type));
      } else if (!(source instanceof Source.Slice) || !type.isAssignableFrom(MemorySegment.class)) {
        mayThrow();
      }
    }
  }

  void access(Access.Target target, CellRange cells, boolean writes, @Nullable Path layout) {
    Access access =
        new Access(target, cells.first(), cells.last(), cells.width(), writes, layout, where());
    touch(writes).shared.add(access);
    if (target.kind() != Access.Kind.COLLECTION) {
      found.accesses.add(access);
    }
  }

  Step.Touch touch(boolean writes) {
    return writes ? step.writes : step.reads;
  }
}
