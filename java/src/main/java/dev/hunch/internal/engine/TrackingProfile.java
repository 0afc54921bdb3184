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

  /** Whether the body has yet to run as the head. Any caller, unsynchronised: a hint. */
  private boolean awaitsFirstRun;

  TrackingProfile(Settings settings) {
    this.accessProfiles = new AccessProfiles();
    this.arrayHistory = new ArrayHistory(accessProfiles);
    this.awaitsFirstRun = settings.governor();
  }

  /**
   * Returns true once, when the body is about to run as the head for the first time. It should then
   * use the ordinary accessors: its first write to each array takes a slow path, and the JIT would
   * keep a call to that path in the loop of any copy that had taken it.
   */
  public boolean takeFirstRunAsHead() {
    boolean first = awaitsFirstRun;
    awaitsFirstRun = false;
    return first;
  }
}
