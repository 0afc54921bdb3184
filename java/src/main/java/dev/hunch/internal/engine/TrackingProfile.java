package dev.hunch.internal.engine;

import dev.hunch.internal.journal.AccessProfiles;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.ChunkSizer;
import dev.hunch.internal.tuning.ForkBudget;

/** What an engine has learned about the Hunch arrays and the chunks of one body. Thread-safe. */
public final class TrackingProfile {
  public final ChunkSizer sizer = new ChunkSizer();
  public final ForkBudget forkBudget = new ForkBudget();
  public final AccessProfiles accessProfiles;
  public final ArrayHistory arrayHistory;

  /** Whether the body has still to run as a head. Any caller, unsynchronised: a hint. */
  private boolean awaitsFirstRun;

  TrackingProfile(Settings settings) {
    this.accessProfiles = new AccessProfiles();
    this.arrayHistory = new ArrayHistory(accessProfiles);
    this.awaitsFirstRun = settings.governor();
  }

  /**
   * True once, when the body is about to lead for the first time and should do so through the
   * ordinary accessors. Its first write to each array then takes a slow path, and specialised code
   * that had taken it once would keep a call in its loop for good.
   */
  public boolean takeFirstRunAsHead() {
    boolean first = awaitsFirstRun;
    awaitsFirstRun = false;
    return first;
  }
}
