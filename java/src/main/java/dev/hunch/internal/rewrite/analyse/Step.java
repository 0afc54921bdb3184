package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one instruction of a {@link Trace} does. The analysis fills it in. */
public final class Step {
  /** Null for the call of the body itself. */
  public final @Nullable Place place;

  public final Touch reads = new Touch(this, false);
  public final Touch writes = new Touch(this, true);
  public final List<Callee> callees = new ArrayList<>(0);

  /** Why the instruction may not run ahead, with its place; null if it may. */
  public @Nullable String barrier;

  /**
   * What it stores to, with its place, if that is shared memory which no view tracks. That is a
   * barrier unless the body is trusted, and the analysis goes on past it.
   */
  public @Nullable String directStore;

  /**
   * A receiver of the call that may be replaced, after its guard was checked, by an object of
   * another class. Null if there is none.
   */
  public @Nullable Path replaceableReceiver;

  /** The same for an object whose methods the JDK may call. */
  public @Nullable Path replaceableArgument;

  /** Whether the instruction calls Hunch's own API. */
  public boolean callsHunch;

  /** Whether it is an accessor whose {@code Tx} is sure to be the one that the body was given. */
  public boolean passesOwnTx;

  /** The field, if the instruction calls a getter or a setter. */
  public @Nullable Field field;

  /** Whether the instruction finds the segment of a Hunch array, in the model of an accessor. */
  public boolean isInModel;

  /** The handle, if the instruction accesses a segment through that of a layout. */
  public @Nullable LayoutHandle handle;

  /** Either all the reads or all the writes of one instruction. */
  public static final class Touch {
    public final Step step;
    public final boolean writes;

    /** Its accesses of objects that other iterations can reach. */
    public final List<Access> shared = new ArrayList<>(0);

    /** Keys that identify the cells it reaches in objects which the iteration has made. */
    public final Set<Object> own = new HashSet<>(0);

    private Touch(Step step, boolean writes) {
      this.step = step;
      this.writes = writes;
    }

    public boolean isEmpty() {
      return shared.isEmpty() && own.isEmpty();
    }
  }

  /**
   * What a call does on one kind of receiver.
   *
   * @param receiver null if the call reaches the same code on every receiver
   * @param code given for {@link Effect#CODE}
   * @param barrier given for {@link Effect#BARRIER}
   */
  public record Callee(
      @Nullable Receiver receiver, Effect effect, @Nullable Trace code, @Nullable String barrier) {}

  /**
   * An object of exactly one class, or else a lambda that the iteration has made.
   *
   * @param closure the instruction that makes that lambda
   */
  public record Receiver(@Nullable Class<?> type, @Nullable Place closure) {}

  public enum Effect {
    /**
     * It runs the user's code. A lambda's code takes the captured values in place of a receiver.
     */
    CODE,
    /** It runs a known method of the JDK. */
    KNOWN,
    /** It adds to a shared list or builder. */
    APPEND,
    BARRIER
  }

  Step(@Nullable Place place) {
    this.place = place;
  }

  /** The file and line. */
  public String where() {
    return place == null ? "the loop" : place.toString();
  }

  /** The methods that a call of this step may run, directly or not, callers first. */
  public List<Trace> reachedTraces() {
    List<Trace> found = new ArrayList<>();
    Set<Trace> seen = new HashSet<>();
    addCallees(found, seen);
    for (int next = 0; next < found.size(); next++) {
      for (Step step : found.get(next).steps()) {
        step.addCallees(found, seen);
      }
    }
    return found;
  }

  /** Whether this step, or any code that it may call, has a barrier. */
  public boolean reachesBarrier() {
    boolean any = isBarrier();
    for (Trace trace : reachedTraces()) {
      for (Step step : trace.steps()) {
        any |= step.isBarrier();
      }
    }
    return any;
  }

  private boolean isBarrier() {
    boolean any = barrier != null;
    for (Callee callee : callees) {
      any |= callee.barrier() != null;
    }
    return any;
  }

  private void addCallees(List<Trace> found, Set<Trace> seen) {
    for (Callee callee : callees) {
      Trace code = callee.code();
      if (code != null && seen.add(code)) {
        found.add(code);
      }
    }
  }
}
