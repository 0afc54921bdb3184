package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.memory.WrappedTypes;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Describes what a body may read, write and do. It applies to any call whose objects pass the
 * guards. The analysis fills in the fields, which do not change once it has been published.
 */
public final class Footprint {
  /** The assumption that each {@code type} on a path is of one of these exact classes. */
  public record Guard(Path path, Class<?> type, Set<Class<?>> classes) {}

  /** An instruction that throws unless the objects on a path are non-null and of a {@code type}. */
  public record Use(Path path, Class<?> type) {}

  /**
   * An inner loop or a recursion. It ends if one of its counters moves steadily towards a limit.
   *
   * @param description its place, and whether it is a loop or a recursion
   */
  public record Loop(List<Counter> counters, String description) {}

  public final List<Access> accesses = new ArrayList<>();
  public final List<Guard> guards = new ArrayList<>();
  public final List<Loop> loops = new ArrayList<>();

  /** The loops in code that the copies of a body call unchanged, and so without polls. */
  public final List<Loop> uncopiedLoops = new ArrayList<>();

  /** The nested loops, whose trips multiply, in code to which a copy may pass a stale bound. */
  public final List<Loop> nestedLoops = new ArrayList<>();

  /** The fields through which {@link Path#ANYWHERE} is searched. */
  public final Set<Field> links = new LinkedHashSet<>();

  // The body cannot throw if every access and use succeeds, no term in notNegative is negative, and
  // mayThrow is false.
  public final List<Use> uses = new ArrayList<>();
  public final Set<Term> notNegative = new LinkedHashSet<>();
  public boolean mayThrow;

  /** The first code that is not known to be safe to run ahead, with its place and the cause. */
  public @Nullable String barrier;

  /** The first code that may allocate, and so call the JVM, with its place and the cause. */
  public @Nullable String allocation;

  /** Classes that were not yet initialised. Once one is, the analysis can get further. */
  public final Set<Class<?>> awaited = new LinkedHashSet<>();

  /** Whether the footprint is of a body that runs through views. */
  public boolean throughViews;

  /** Whether the body is an atomic block with a copy, which runs up to any barrier. */
  public boolean hasBlockCopy;

  /** Whether the body may call {@code stopAfterThis}. */
  public boolean stops;

  /** Whether it may leave actions, allocations or frees in its {@code Tx} for the commit. */
  public boolean defersEffects;

  public boolean usesScratch;

  public boolean recurses;

  /** Whether some code runs after {@code irrevocable()}, and so was not analysed. */
  public boolean hasIrrevocable;

  /**
   * The {@link WrappedTypes} of memory that the body reaches directly, and a Hunch array may wrap.
   */
  public int directTypes;

  /** The footprints of the methods that are called, each listed once. */
  private final Set<Footprint> parts = new LinkedHashSet<>();

  /**
   * Whether only the caller may run the body in place. Irrevocable code may depend on its thread,
   * and a recursion may need more stack than a worker has.
   */
  public boolean needsCaller() {
    return hasIrrevocable || recurses;
  }

  /** Whether the guards hold for every body of this class, whatever its objects are. */
  public boolean holdsForAllObjects() {
    boolean holds = true;
    for (Guard guard : guards) {
      holds &= guard.path().equals(Path.BODY);
    }
    return holds;
  }

  /** Whether a virtual call's receiver is found by an index that may have been read from memory. */
  public boolean choosesCallsByData() {
    for (Guard guard : guards) {
      for (Path path = guard.path(); path != null; path = path.parent()) {
        if (path.step() instanceof Path.ElementAt(Term index)
            && !(index instanceof Term.Range || index.equals(Term.Index.OF_LOOP))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The footprint of a body that could not be analysed at all. */
  public static Footprint unknown(String why) {
    Footprint footprint = new Footprint();
    footprint.barrier = why;
    return footprint;
  }

  /** Adds the footprint of a called method, and those of all that it calls in turn. */
  public void add(Footprint callee) {
    parts.add(callee);
    parts.addAll(callee.parts);
  }

  /** Like {@link #add}, for a method that the copies of a body call unchanged. */
  public void addUncopied(Footprint callee) {
    add(callee);
    uncopiedLoops.addAll(callee.loops);
    for (Footprint part : callee.parts) {
      uncopiedLoops.addAll(part.loops);
    }
  }

  /** Merges the footprints of all called methods into this one, once the analysis is over. */
  public void merge() {
    for (Footprint part : parts) {
      merge(part);
    }
    parts.clear();
    findDirectTypes();
  }

  private void findDirectTypes() {
    int arrays = 0;
    boolean writesWrapper = false;
    for (Access access : accesses) {
      Access.Kind kind = access.target().kind();
      if (kind == Access.Kind.TRACKED) {
        writesWrapper = true;
      } else if (kind == Access.Kind.BYTES || access.writes()) {
        directTypes |= WrappedTypes.ANY;
      } else if (kind == Access.Kind.ELEMENTS) {
        arrays |= WrappedTypes.bitsOf(access.target().type());
      }
    }
    directTypes |= writesWrapper ? arrays : 0;
  }

  private void merge(Footprint part) {
    accesses.addAll(part.accesses);
    guards.addAll(part.guards);
    loops.addAll(part.loops);
    uncopiedLoops.addAll(part.uncopiedLoops);
    uses.addAll(part.uses);
    notNegative.addAll(part.notNegative);
    awaited.addAll(part.awaited);
    mayThrow |= part.mayThrow;
    stops |= part.stops;
    usesScratch |= part.usesScratch;
    defersEffects |= part.defersEffects;
    hasIrrevocable |= part.hasIrrevocable;
    barrier = barrier != null ? barrier : part.barrier;
    allocation = allocation != null ? allocation : part.allocation;
    recurses |= part.recurses;
  }
}
