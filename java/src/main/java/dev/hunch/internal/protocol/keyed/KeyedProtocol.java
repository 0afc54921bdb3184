package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.AliasGroup;
import dev.hunch.internal.protocol.Aliases;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.protocol.Member;
import dev.hunch.internal.protocol.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The base of the protocols that find conflicts by address and not by value alone.
 *
 * <p>A {@link KeySpace} names the words. A {@link KeyedJournal} buffers a chunk that runs ahead and
 * tells its subclass of each load from memory. Whatever reaches memory, by write-back or through
 * {@link ReportingViews}, is told to the subclass of this class, always by the head:
 *
 * <pre>
 *   opened(chunk)   { aboutToWrite(key)   store }*   retired(chunk)
 * </pre>
 */
abstract class KeyedProtocol<J extends KeyedJournal> implements Protocol {
  final RunContext run;
  final Aliases aliases;

  /** Guarded by the lock of {@link #aliases}, so that no merge is seen half-done. */
  private final List<KeySpace> spaces = new ArrayList<>();

  /** By slot. Each is set by its journal's thread; volatile. */
  private final AtomicReferenceArray<@Nullable J> journals;

  /** The latest chunk that has begun to run ahead. Raised atomically by its thread. */
  private final AtomicLong newest = new AtomicLong();

  /** All chunks before this one are in memory. Written by the head; volatile. */
  private volatile long order;

  /** The chunk whose writes are being reported. Head only. */
  private long writer = KeyedJournal.NO_CHUNK;

  KeyedProtocol(RunContext run) {
    this.run = run;
    this.aliases = new Aliases(run.habits());
    this.journals = new AtomicReferenceArray<>(run.slots());
    run.expected().forEach(aliases::memberOf);
  }

  /** The chunk is the head and has stored nothing yet. */
  void opened(long chunk) {}

  /** The word with this key is about to change. What this stores is visible before the change. */
  void aboutToWrite(long key) {}

  /** The head has changed a cell in place. */
  void wroteInPlace(KeySpace space, long offset, int width) {}

  /** All of the chunk is in memory, and the next is not yet the head. */
  void retired(long chunk) {}

  final void open(long chunk) {
    if (writer != chunk) {
      writer = chunk;
      opened(chunk);
    }
  }

  @Override
  public final void retire(long chunk) {
    retired(chunk);
    order = chunk + 1;
  }

  final long writer() {
    return writer;
  }

  final long order() {
    return order;
  }

  final long newest() {
    return newest.get();
  }

  final int slotOf(long chunk) {
    return (int) (chunk % run.slots());
  }

  /** Lets other threads find a journal that is about to run a chunk. */
  final void enlist(J journal, long chunk) {
    journals.set(slotOf(chunk), journal);
    newest.accumulateAndGet(chunk, Math::max);
  }

  /** The journal that holds this chunk, if one does. It may move on at any time. */
  final @Nullable J journalOf(long chunk) {
    J journal = journals.get(slotOf(chunk));
    return journal != null && journal.holds(chunk) ? journal : null;
  }

  /** The space of a region, or null if the run has met too many. */
  final @Nullable KeySpace spaceOf(Region region) {
    synchronized (aliases) {
      Member member = aliases.memberOf(region);
      return member == null ? null : spaceOf(member.group);
    }
  }

  private KeySpace spaceOf(AliasGroup group) {
    List<KeySpace> superseded = new ArrayList<>();
    for (KeySpace space : spaces) {
      if (space.group == group) {
        return space;
      }
      if (space.group.members.getFirst().group == group) {
        superseded.add(space);
      }
    }
    KeySpace space = new KeySpace(group, spaces.size(), superseded);
    spaces.add(space);
    return space;
  }

  @Override
  public final HeadViews newHeadViews() {
    return new ReportingViews(this);
  }

  @Override
  public final @Nullable String obstacle() {
    return aliases.obstacle();
  }
}
