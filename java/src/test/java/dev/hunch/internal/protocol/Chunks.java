package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Block;
import dev.hunch.IntBody;
import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.protocol.owner.AdaptiveProtocol;
import dev.hunch.internal.protocol.owner.OwnerProtocol;
import dev.hunch.internal.protocol.value.ValueProtocol;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.threads.Crew;
import java.util.ArrayList;
import java.util.List;

/** A window for an {@link OwnerProtocol}, whose chunks a test runs a piece at a time. */
final class Chunks implements Scheduler {
  final Habits habits;
  final BufferPool shared;
  final OwnerProtocol protocol;

  /** Called once, when a claim next asks for the head: after it has read the owner word. */
  Runnable inNextClaim = () -> {};

  /** Called by a thread that waits for another. */
  Runnable whileIdle = () -> {};

  private final List<BufferPool> pools = new ArrayList<>();
  private final HeadViews headViews;
  private long head;

  Chunks(ProtocolName name, long sharedBytes) {
    habits = new Habits(name);
    shared = new BufferPool(sharedBytes);
    ValueProtocol lazy = new ValueProtocol(habits, List.of(), new Simd(Choice.AUTO));
    protocol =
        name == ProtocolName.ADAPTIVE
            ? new AdaptiveProtocol(lazy, shared)
            : new OwnerProtocol(lazy, shared);
    protocol.join(this);
    headViews = protocol.newHeadViews();
  }

  BufferPool newPool() {
    pools.add(new BufferPool(1 << 24));
    return pools.getLast();
  }

  /** A chunk that has begun to run ahead. */
  Journal ahead(long chunk) {
    Journal journal = protocol.newJournal(newPool());
    journal.begin(chunk, head);
    return journal;
  }

  /** Runs a piece of a chunk, and says whether it was let through. */
  static boolean tries(Journal journal, Block<RuntimeException> piece) {
    try {
      run(new Attempt(Mode.AHEAD, journal, Supervisor.NONE), piece);
      return true;
    } catch (Abandoned refused) {
      return false;
    }
  }

  static void runs(Journal journal, Block<RuntimeException> piece) {
    assertThat(tries(journal, piece)).as("the chunk was let through").isTrue();
  }

  void inPlace(Block<RuntimeException> piece) {
    headViews.begin(head);
    run(new Attempt(headViews.mode(), headViews, Supervisor.NONE), piece);
  }

  private static void run(Attempt attempt, Block<RuntimeException> piece) {
    IntBody<RuntimeException> body = (tx, _) -> piece.run(tx);
    try {
      Driver.run(attempt, Drivers.shared(BodyKind.INT), body, 0, 1);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  void retireHead() {
    protocol.maintain();
    head++;
  }

  long bytesOfOwnBuffers() {
    return pools.stream().mapToLong(BufferPool::peakBytes).sum();
  }

  @Override
  public long head() {
    Runnable interruption = inNextClaim;
    inNextClaim = () -> {};
    interruption.run();
    return head;
  }

  @Override
  public int threads() {
    return 2;
  }

  @Override
  public int width() {
    return 4;
  }

  @Override
  public int idle(int rounds) {
    Thread.onSpinWait();
    whileIdle.run();
    return rounds + 1;
  }

  @Override
  public void requireHeadroom() {}

  @Override
  public boolean share(Task task, int parts) {
    return Crew.ALONE.share(task, parts);
  }
}
