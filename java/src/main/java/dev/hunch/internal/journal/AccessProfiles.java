package dev.hunch.internal.journal;

import java.util.Arrays;

/**
 * What a body is remembered to do with its arrays, by the order in which a run meets them. It names
 * no array, so it keeps none alive and carries over to calls with other arrays.
 */
public final class AccessProfiles {
  static final int PERIOD = 32;

  /** Arrays beyond this many share the last access profile. */
  private static final int REMEMBERED = 32;

  private final AccessProfile[] accessProfiles = new AccessProfile[REMEMBERED];

  /** Written by the head of any run, unsynchronised: a lost count only delays a decision. */
  private int chunks;

  public AccessProfiles() {
    Arrays.setAll(accessProfiles, _ -> new AccessProfile());
  }

  AccessProfile of(int ordinal) {
    return accessProfiles[Math.min(ordinal, REMEMBERED - 1)];
  }

  public Strategy strategyOf(int ordinal) {
    return of(ordinal).strategy();
  }

  public long squashesOf(int ordinal) {
    return of(ordinal).squashes;
  }

  /** Counts a chunk that ran ahead, and says whether to spend time measuring it. */
  public boolean countChunk() {
    return (++chunks & (PERIOD - 1)) == 2;
  }
}
