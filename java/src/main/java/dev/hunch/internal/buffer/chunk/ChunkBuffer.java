package dev.hunch.internal.buffer.chunk;

import static dev.hunch.internal.buffer.chunk.AccessLog.BITS;
import static dev.hunch.internal.buffer.chunk.AccessLog.SITE_BITS;
import static dev.hunch.internal.buffer.chunk.AccessLog.WHERE;

import dev.hunch.Tx;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds the buffers of one chunk, and has the methods that a running copy calls. It belongs to the
 * thread that holds the chunk. {@link ChunkRun} starts, validates and commits it.
 */
public final class ChunkBuffer {
  /** How many trips of its loops an iteration may make between two polls. */
  private static final long FULL_BUDGET = 1 << 17;

  /**
   * An inner loop with more trips than this starts only once its chunk is known to be valid, since
   * it does not poll.
   */
  private static final long MOST_UNPOLLED = 1 << 24;

  static final int NO_BARRIER = -1;

  final AccessLog reads = new AccessLog();
  final AccessLog writes = new AccessLog();

  /** For a partition: its writes to the ranges that the previous partition owns. */
  final AccessLog spills = new AccessLog();

  final WriteFilter filter = new WriteFilter();
  final ChunkTx tx = new ChunkTx();
  final Blanks blanks = new Blanks();
  public final References references = new References();
  public final FieldCache fields = new FieldCache(reads, writes);
  public final WorkArrays work = new WorkArrays();
  public final PartialResults partials = new PartialResults();
  public final PageBuffer pages = new PageBuffer(this);

  /**
   * Used only by sites of {@link Storage#VERSIONED} memory. It has one entry until such a site
   * runs.
   */
  public final RecentLoads recent = new RecentLoads();

  /** The objects that {@link AccessSite#fixed} numbers. */
  public @Nullable Object[] fixed = new Object[0];

  /** The ranges that a copy may write in place, indexed as {@link #fixed} is. */
  public @Nullable OwnedRange[] owned = {};

  /** The pending ranges, indexed by group, for the groups that have one. */
  public PendingRange[] pending = {};

  /** A forced protocol's state for this chunk. */
  public ProtocolChunk protocolChunk = ProtocolChunk.NONE;

  /**
   * The copy's loops and recursions count this down, and call {@link #poll} when it is negative.
   */
  public long budget;

  @Nullable Copy copy;
  ChunkRun.@Nullable Monitor monitor;

  /** For each finished iteration, the end of the reads in the high half, and that of the writes. */
  long[] ends = new long[0];

  /** The index of the first entry of the write log that a read may see. */
  int visible;

  int iterations;
  boolean stopped;
  int barrier;

  /** Working space for {@link #search}: the logged reductions of one cell, the latest first. */
  private int[] found = new int[8];

  ChunkBuffer() {}

  /**
   * The low half of a tag, for a site whose object varies. Any other site's tag is just its number.
   */
  public int tagOf(int site, Object target) {
    return references.add(target) << SITE_BITS | site;
  }

  public @Nullable Object targetOf(int tag) {
    return references.get(tag >>> SITE_BITS);
  }

  /** Logs a write, a reduction or an append that no later read needs to see. */
  public void log(int tag, long where, long bits) {
    writes.append(tag, where, bits);
  }

  /** As {@link #log}, with a short entry. */
  public void logShort(long key, long bits) {
    writes.appendShort(key, bits);
  }

  public void spill(int tag, long where, long bits) {
    spills.append(tag, where, bits);
  }

  public void spillShort(long key, long bits) {
    spills.appendShort(key, bits);
  }

  /**
   * Returns the index in the {@link #writeLog} at which an inner loop of {@code trips} trips is to
   * put its values.
   */
  public int beginSweep(long trips) {
    return writes.reserve(trips);
  }

  public long[] writeLog() {
    return writes.entries;
  }

  /** Logs the values of a sweep as one entry. {@code last} is the cell of the last value. */
  public void endSweep(int tag, long last, long stride, int trips) {
    writes.append(tag, last - stride * (trips - 1), trips);
    writes.end += trips;
  }

  /** Logs a write or a reduction that a later {@link #read} must see. */
  public void write(int tag, long where, long bits, int hash) {
    filter.add(writes, tag, where, bits, hash);
  }

  /** Logs a read of a cell that the chunk cannot have written. */
  public void note(int tag, long where, long loaded) {
    reads.append(tag, where, loaded);
  }

  /** As {@link #note}, with a short entry. */
  public void noteShort(long key, long loaded) {
    reads.appendShort(key, loaded);
  }

  /** The bits that this chunk sees in a cell, where memory held {@code loaded}. */
  public long read(int tag, long where, long loaded, int hash) {
    if (filter.latest(hash) >= visible) {
      return search(tag, where, loaded, hash);
    }
    reads.append(tag, where, loaded);
    return loaded;
  }

  /** As {@link #write}, for a cell that a forced protocol tracks. */
  public void writeKey(int tag, long where, long bits, int key) {
    recent.drop(key);
    filter.add(writes, tag, where, bits, WriteFilter.hash(key, 0));
  }

  /** Whether the chunk may have written a cell with this key. */
  public boolean mayHold(int key) {
    return filter.latest(WriteFilter.hash(key, 0)) >= visible;
  }

  /**
   * Whether the chunk has stored to exactly this cell, so that its value does not depend on memory.
   */
  public boolean hasStored(int tag, long where, int key) {
    AccessSite site = site(AccessLog.siteOf(tag));
    long[] log = writes.entries;
    int at = filter.latest(WriteFilter.hash(key, 0));
    for (; at >= visible; at = filter.before(log[at])) {
      AccessSite writer = site(AccessLog.siteOf(log[at]));
      if (overlap(site, tag, where, writer, at) && !writer.reduces()) {
        return writer.width() == site.width() && log[at + WHERE] == where;
      }
    }
    return false;
  }

  /** As {@link #read}, for a cell whose load a forced protocol has already recorded. */
  public long overlay(int tag, long where, long loaded, int key) {
    return search(tag, where, loaded, WriteFilter.hash(key, 0));
  }

  private long search(int tag, long where, long loaded, int hash) {
    Copy known = Objects.requireNonNull(copy);
    AccessSite[] sites = known.sites();
    AccessSite site = sites[AccessLog.siteOf(tag)];
    long[] log = writes.entries;
    int reductions = 0;
    int at = filter.latest(hash);
    for (; at >= visible; at = filter.before(log[at])) {
      AccessSite writer = sites[AccessLog.siteOf(log[at])];
      if (overlap(site, tag, where, writer, at)) {
        if (writer.width() != site.width() || log[at + WHERE] != where) {
          return assemble(site, tag, where, loaded, hash);
        }
        if (!writer.reduces()) {
          break;
        }
        if (reductions == found.length) {
          found = Arrays.copyOf(found, 2 * reductions);
        }
        found[reductions++] = at;
      }
    }
    long bits = at >= visible ? log[at + BITS] : loaded;
    if (at < visible && !site.storage().hasProtocol()) {
      reads.append(tag, where, loaded);
    }
    if (reductions > 0) {
      while (reductions > 0) {
        int next = found[--reductions];
        bits = known.code().reduce(AccessLog.siteOf(log[next]), bits, log[next + BITS]);
      }
      // Cache the result for the next read. A replay skips this entry, since its site is a read.
      write(tag, where, bits, hash);
    }
    return bits;
  }

  /**
   * Builds, byte by byte, the value of a segment's cell that the chunk has written with another
   * width.
   */
  private long assemble(AccessSite site, int tag, long where, long loaded, int hash) {
    long[] log = writes.entries;
    long missing = Op.maskOf(site.width());
    long bits = 0;
    for (int at = filter.latest(hash); at >= visible && missing != 0; at = filter.before(log[at])) {
      AccessSite writer = site(AccessLog.siteOf(log[at]));
      if (overlap(site, tag, where, writer, at)) {
        if (writer.reduces()) {
          throw Guards.failed("reads a sum in another width than it adds to it");
        }
        long shift = Byte.SIZE * (log[at + WHERE] - where);
        long covered = shifted(Op.maskOf(writer.width()), shift) & missing;
        bits |= shifted(log[at + BITS], shift) & covered;
        missing &= ~covered;
      }
    }
    if (missing != 0 && !site.storage().hasProtocol()) {
      reads.append(tag, where, loaded);
    }
    return bits | (loaded & missing);
  }

  private static long shifted(long bits, long left) {
    return left >= 0 ? bits << left : bits >>> -left;
  }

  /** Whether a cell overlaps that of an entry of the write log. */
  @SuppressWarnings("ReferenceEquality") // Memory is known by identity.
  private boolean overlap(AccessSite site, int tag, long where, AccessSite writer, int at) {
    if (writer.group() != site.group()) {
      return false;
    }
    long gap = where - writes.entries[at + WHERE];
    Object target = targetOf(tag);
    Object written = targetOf((int) writes.entries[at]);
    return site.width() == 0
        ? gap == 0 && target == written
        : gap < writer.width() && -gap < site.width() && haveOneBase(target, written);
  }

  /**
   * Whether equal addresses in two segments mean the same memory. The address of a heap segment is
   * only an offset in its array.
   */
  private static boolean haveOneBase(@Nullable Object one, @Nullable Object other) {
    return !(one instanceof MemorySegment first && other instanceof MemorySegment second)
        || (first.isNative() ? second.isNative() : first.asOverlappingSlice(second).isPresent());
  }

  /**
   * Hides the writes so far from later reads. A stepwise copy with a filter calls it between
   * iterations.
   */
  public void hideWrites() {
    visible = writes.end;
  }

  public void endIteration() {
    ends[iterations++] = (long) reads.end << Integer.SIZE | writes.end;
    refill();
  }

  public Tx tx() {
    return tx.attempt;
  }

  /**
   * Whether the loop continues. A copy of a body with a {@code Tx} calls it before {@link
   * #endIteration}.
   */
  public boolean goesOn() {
    return tx.endIteration(iterations);
  }

  void refill() {
    budget = FULL_BUDGET;
  }

  /** Records that the iteration which has just ended is the last of the loop. */
  public void stop() {
    stopped = true;
  }

  /**
   * Throws if the chunk can no longer be kept. Stale data may have sent it into an endless loop.
   */
  public void poll() {
    if (!Objects.requireNonNull(monitor).isViable(/* mustBeSure= */ budget < -MOST_UNPOLLED)) {
      throw AbortSignal.SIGNAL;
    }
    refill();
  }

  boolean isAbandoned() {
    return Objects.requireNonNull(monitor).isAbandoned();
  }

  /** Records that the copy has reached a barrier. The copy must throw the result. */
  public Throwable barrier(int number) {
    barrier = number;
    return AbortSignal.SIGNAL;
  }

  /** Ends the chunk at this iteration. The copy must throw the result. */
  public Throwable abandon() {
    return AbortSignal.SIGNAL;
  }

  long ownedBytes() {
    long sum = 0;
    for (OwnedRange range : owned) {
      sum += range == null ? 0 : range.heldBytes();
    }
    return sum;
  }

  long heldBytes() {
    return ownedBytes()
        + reads.heldBytes()
        + writes.heldBytes()
        + spills.heldBytes()
        + filter.heldBytes()
        + recent.heldBytes()
        + references.heldBytes()
        + work.heldBytes()
        + partials.heldBytes()
        + pages.heldBytes();
  }

  boolean isFull() {
    return writes.isFull()
        || reads.isFull()
        || spills.isFull()
        || references.isFull()
        || work.isFull()
        || pages.isFull();
  }

  /** Visits the entries in about the first {@code mostWords} words of a log. */
  void visit(AccessLog log, int mostWords, AccessVisitor visitor, boolean isWritten) {
    LogFormat format = Objects.requireNonNull(copy).format();
    long[] entries = log.entries;
    for (int at = 0, words; at < Math.min(log.end, mostWords); at += words) {
      words = format.lengthAt(entries, at);
      AccessSite site = site(LogFormat.siteAt(entries, at));
      visitor.visit(
          site, format.whereAt(entries, at), format.lastAt(entries, at), words, isWritten);
    }
  }

  AccessSite site(int number) {
    return Objects.requireNonNull(copy).sites()[number];
  }
}
