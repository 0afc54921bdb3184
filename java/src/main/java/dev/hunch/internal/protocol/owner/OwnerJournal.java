package dev.hunch.internal.protocol.owner;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.Scheduler;
import dev.hunch.internal.protocol.value.ValueJournal;
import dev.hunch.internal.threads.Crew;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;

/**
 * A chunk's journal under {@link OwnerProtocol}. It writes owned arrays in place, and leaves the
 * others to its superclass.
 *
 * <p><b>No store lands after its undo.</b> An access sets {@code inside} and then looks at the
 * base; a rollback changes the base and then looks at {@code inside}. All four are volatile, so
 * either the access gives up or the rollback waits for it.
 */
sealed class OwnerJournal extends ValueJournal permits AdaptiveJournal {
  private static final VarHandle INSIDE = insideHandle();

  private final OwnerProtocol protocol;
  private final Claimant claimant;
  private final UndoList undoList;
  private final List<Region> owned = new ArrayList<>();
  private Treaty treaty;
  private long base;

  /** Whether an access threw. It may have been half done, and the body may have caught that. */
  private boolean failed;

  private boolean crowdedOut;

  /** Set by the chunk's thread; clearing it publishes the access to a rollback. */
  private volatile boolean inside;

  OwnerJournal(OwnerProtocol protocol, BufferPool pool) {
    super(protocol.lazy, pool);
    this.protocol = protocol;
    this.claimant = new Claimant(protocol);
    this.undoList = new UndoList(protocol);
    this.treaty = protocol.treaty();
  }

  @Override
  public void begin(long chunk, long snapshot) {
    undo(Crew.ALONE);
    base = protocol.awaitBase();
    failed = false;
    crowdedOut = false;
    claimant.begin(base, chunk, snapshot);
    Treaty current = protocol.treaty();
    if (treaty != current) {
      treaty = current;
      discard();
    }
    super.begin(chunk, snapshot);
  }

  final boolean isEager() {
    return treaty.eager;
  }

  @Override
  public void discard() {
    super.discard();
    owned.clear();
  }

  @Override
  protected View create(Region region) {
    if (!treaty.eager) {
      return super.create(region);
    }
    Territory territory = protocol.territoryOf(region, treaty);
    if (territory == null) {
      throw Running.abandon();
    }
    if (!territory.owned) {
      return super.create(region);
    }
    owned.add(region);
    return new EagerView(region, territory);
  }

  @Override
  public boolean wasRolledBack() {
    return protocol.base() != base;
  }

  @Override
  public boolean isStale() {
    return wasRolledBack() || treaty.isBroken() || super.isStale();
  }

  @Override
  public boolean overflowed() {
    return crowdedOut || super.overflowed();
  }

  @Override
  public boolean validate() {
    // The head must meet a closed arena at the right access.
    for (int i = 0; i < owned.size(); i++) {
      if (!owned.get(i).isAlive()) {
        return false;
      }
    }
    return !failed && super.validate();
  }

  @Override
  public void commit() {
    super.commit();
    undoList.forget();
  }

  @Override
  public void undo() {
    undo(protocol.scheduler());
  }

  /** After a rollback there is nothing left to undo, or the rollback is doing it. */
  private void undo(Crew crew) {
    inside = true;
    try {
      if (!wasRolledBack()) {
        undoList.undo(crew);
      }
    } finally {
      inside = false;
    }
  }

  /** Head only, once it has stopped speculation. */
  void rollBack(Scheduler scheduler) {
    for (int rounds = 0; inside; ) {
      rounds = scheduler.idle(rounds);
    }
    undoList.undo(scheduler);
  }

  private static VarHandle insideHandle() {
    try {
      return MethodHandles.lookup().findVarHandle(OwnerJournal.class, "inside", boolean.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("OwnerJournal.inside", e);
    }
  }

  private final class EagerView extends OwnedView {
    private final boolean writable;

    EagerView(Region region, Territory territory) {
      super(region, territory, claimant, protocol.table);
      this.writable = !region.readOnly;
    }

    @Override
    public long read(long offset, int width, long loaded) {
      try {
        enter();
        require(claim(offset, width, false));
        long bits = region.load(offset, width);
        INSIDE.setRelease(OwnerJournal.this, false);
        return bits;
      } catch (Throwable thrown) {
        // No call here, since the stack may be full.
        failed = true;
        inside = false;
        throw thrown;
      }
    }

    @Override
    public void write(int op, long offset, long operand) {
      try {
        enter();
        require(writable);
        int width = Op.width(op);
        int step = straddles(offset, width) ? 1 : width;
        for (long at = offset; at < offset + width; at += step) {
          int cell = claimWord(at, true);
          require(cell != OwnerTable.NO_CELL);
          undoList.save(cell, positionInWord(at), step, region.load(at, step));
        }
        region.apply(op, offset, operand);
        INSIDE.setRelease(OwnerJournal.this, false);
      } catch (Throwable thrown) {
        failed = true;
        inside = false;
        throw thrown;
      }
    }

    private void enter() {
      inside = true;
      if (failed || wasRolledBack()) {
        throw Running.abandon();
      }
    }

    private void require(boolean allowed) {
      if (!allowed) {
        crowdedOut = protocol.table.isFull() && !protocol.table.canGrow();
        throw Running.abandon();
      }
    }
  }
}
