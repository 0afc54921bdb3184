package dev.hunch.internal.run;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.engine.BodyProfile;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Describes the iterations of a plain loop that one episode runs in parallel, and the outcome. The
 * caller fills it in before it opens a job, which publishes it, and no thread changes it until all
 * have left. One object serves many rounds.
 */
public final class Round {
  public @Nullable Object @Nullable [] items;
  public long from;
  public int count;

  /** How many iterations have taken effect. */
  public int kept;

  /** What the round counts for in the JIT's warm-up, as {@code WarmUp} weighs it. */
  public long warmth;

  private @Nullable BodyProfile profile;
  private @Nullable Object body;

  /** The {@code Tx} of the caller, if the body takes one. */
  private @Nullable Attempt tx;

  public void begin(
      BodyProfile newProfile,
      Object newBody,
      @Nullable Object @Nullable [] newItems,
      long start,
      int iterations) {
    profile = newProfile;
    body = newBody;
    tx = newProfile.kind.hasTx ? new Attempt() : null;
    items = newItems;
    from = start;
    count = iterations;
    kept = 0;
    warmth = 0;
  }

  /** Drops the references to the user's objects. */
  public void clear() {
    profile = null;
    body = null;
    tx = null;
    items = null;
  }

  public BodyProfile profile() {
    return Objects.requireNonNull(profile);
  }

  public Object body() {
    return Objects.requireNonNull(body);
  }

  /** Runs the unchanged body, as {@link BodyProfile#runPlainly} does. */
  public long runPlainly(long start, long end) throws Exception {
    return profile().runPlainly(body(), items, start, end);
  }

  /**
   * Like {@link #runPlainly}, but only for the caller, which reuses its {@code Tx} and so allocates
   * nothing.
   */
  public long runInTurn(long start, long end) throws Exception {
    return tx == null
        ? runPlainly(start, end)
        : Driver.runInPlace(tx, profile().kernels(), body(), start, end);
  }
}
