package dev.hunch.internal.journal;

import java.util.Arrays;

/**
 * Holds a body's {@link AccessProfile}s, indexed by the order in which a run first uses its arrays.
 * It refers to no array, so it keeps none alive and also serves calls with other arrays.
 */
public final class AccessProfiles {

  /** One chunk in this many has its density measured. */
  static final int PERIOD = 32;

  /** Arrays beyond this many share the last profile. */
  private static final int REMEMBERED = 32;

  private final AccessProfile[] profiles = new AccessProfile[REMEMBERED];

  /** Written by the head of any run, unsynchronised: a lost count only delays a decision. */
  private int chunks;

  public AccessProfiles() {
    Arrays.setAll(profiles, _ -> new AccessProfile());
  }

  AccessProfile of(int ordinal) {
    return profiles[Math.min(ordinal, REMEMBERED - 1)];
  }

  public Strategy strategyOf(int ordinal) {
    return of(ordinal).strategy();
  }

  public long squashesOf(int ordinal) {
    return of(ordinal).squashes;
  }

  /** Counts a chunk that ran ahead, and returns whether to measure its density. */
  public boolean countChunk() {
    return (++chunks & (PERIOD - 1)) == 2;
  }
}
