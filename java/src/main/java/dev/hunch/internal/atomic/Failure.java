package dev.hunch.internal.atomic;

import org.jspecify.annotations.Nullable;

/**
 * Why an optimistic attempt of a block did not commit.
 *
 * @param barrier the description of the barrier that ended a copy, if one did
 */
public record Failure(Cause cause, @Nullable String barrier) {
  static final Failure CONFLICT = new Failure(Cause.CONFLICT, null);
  static final Failure MUST_BE_ALONE = new Failure(Cause.MUST_BE_ALONE, null);

  enum Cause {
    CONFLICT,
    MUST_BE_ALONE,
    /** A copy met a barrier or an exception, with consistent reads. */
    COPY_ENDED
  }
}
