package dev.hunch.internal.protocol.owner;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.AliasGroup;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.protocol.Member;
import dev.hunch.internal.protocol.Protocol;
import dev.hunch.internal.protocol.Scheduler;
import dev.hunch.internal.protocol.value.ValueProtocol;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The {@code address-owner} protocol, after the eager buffering of MUTLS (Cao and Verbrugge):
 * chunks write in place, and keep the old values in one shared {@link OwnerTable}.
 *
 * <p>A chunk that loses a conflict gives up, and is undone alone: nobody can have seen its writes.
 * The head cannot give up, so it <i>rolls back</i>: it stops all other chunks, undoes them, makes
 * any change that needs everyone's agreement, and lets them start again while it carries on.
 *
 * <p>Arrays that the {@link Treaty} does not own are left to a {@link ValueProtocol}.
 */
public sealed class OwnerProtocol implements Protocol permits AdaptiveProtocol {
  private static final long STOPPED = -1;

  /** Emptying the table costs a window of chunks, so it grows if it lasts fewer than this many. */
  private static final int WINDOWS_PER_TABLE = 4;

  public final ValueProtocol lazy;
  public final OwnerTable table;

  private final List<OwnerJournal> journals = new CopyOnWriteArrayList<>();

  /** Written by the caller between episodes, and published with the window. */
  private @Nullable Scheduler scheduler;

  /** See {@link Claimant}. Written by the head; volatile, which stops and resumes speculation. */
  private volatile long base = 1;

  /** Replaced by the head while speculation is stopped; volatile. */
  private volatile Treaty treaty;

  // Head only.
  private boolean hasNoRoom;
  private long emptiedAt;

  public OwnerProtocol(ValueProtocol lazy, BufferPool shared) {
    this.lazy = lazy;
    this.table = new OwnerTable(shared);
    this.treaty = new Treaty(false, lazy.aliases, _ -> false);
  }

  /** Whether to own any array at all. */
  boolean wantsEager() {
    return true;
  }

  /** Whether to own these. A wrong guess must never reach a file, which outlives a crash. */
  boolean suitsOwning(AliasGroup group) {
    return !group.mayBeFile;
  }

  OwnerJournal createJournal(BufferPool pool) {
    return new OwnerJournal(this, pool);
  }

  @Override
  public final Journal newJournal(BufferPool pool) {
    OwnerJournal journal = createJournal(pool);
    journals.add(journal);
    return journal;
  }

  @Override
  public final HeadViews newHeadViews() {
    return new OwnerHeadViews(this);
  }

  @Override
  public final @Nullable String obstacle() {
    return lazy.obstacle();
  }

  @Override
  public final boolean rollsBack() {
    return true;
  }

  @Override
  public final void join(Scheduler scheduler) {
    this.scheduler = scheduler;
    lazy.join(scheduler);
    maintain();
  }

  @Override
  public void maintain() {
    boolean eager = wantsEager() && canBeEager();
    if (eager != treaty.eager || treaty.isOutdated() || table.isFull()) {
      rollBack(eager);
    }
  }

  private boolean canBeEager() {
    return !hasNoRoom && !lazy.aliases.isIncomplete();
  }

  /** Head only, when its own chunk has nothing left to undo. */
  final void rollBack(boolean eager) {
    Scheduler window = scheduler();
    long lastBase = base;
    base = STOPPED;
    try {
      // Every array of every chunk, not just the one in dispute: all those chunks will run again.
      for (int i = 0; i < journals.size(); i++) {
        journals.get(i).rollBack(window);
      }
      if (table.isFull() || (eager && table.lines() == 0)) {
        emptyTable(window);
      }
      boolean staysEager = eager && canBeEager();
      if (staysEager != treaty.eager || treaty.isOutdated()) {
        treaty = new Treaty(staysEager, lazy.aliases, this::suitsOwning);
      }
    } finally {
      base = lastBase + window.width();
    }
  }

  private void emptyTable(Scheduler window) {
    boolean tooSoon = window.head() - emptiedAt < (long) WINDOWS_PER_TABLE * window.width();
    int first = Math.max(lazy.habits.ownerLines, OwnerTable.FIRST_LINES);
    table.resize(table.lines() == 0 ? first : table.lines() * (tooSoon ? 2 : 1));
    emptiedAt = window.head();
    hasNoRoom = table.lines() == 0;
    lazy.habits.ownerLines = table.lines();
  }

  /** Where a region lies under an eager treaty, or null if the treaty is broken. */
  final @Nullable Territory territoryOf(Region region, Treaty under) {
    Member member = lazy.aliases.memberOf(region);
    if (member == null) {
      return null;
    }
    // Read first: a merge is counted before it replaces any group.
    AliasGroup group = member.group;
    return under.isBroken() ? null : under.territoryOf(group);
  }

  final long base() {
    return base;
  }

  /** The base, once no rollback is under way. Meanwhile this thread helps to undo. */
  final long awaitBase() {
    long current = base;
    for (int rounds = 0; current == STOPPED; current = base) {
      rounds = scheduler().idle(rounds);
    }
    return current;
  }

  public final Treaty treaty() {
    return treaty;
  }

  final Scheduler scheduler() {
    return Objects.requireNonNull(scheduler, "join() comes first");
  }
}
