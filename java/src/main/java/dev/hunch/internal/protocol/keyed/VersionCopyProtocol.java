package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.Glimpse;
import dev.hunch.internal.buffer.ValueBuffer;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.threads.Crew;

/**
 * Hashed version copies (Estebanez, Llanos and Gonzalez-Escribano). A load takes the value of the
 * nearest earlier chunk that has stored one, and a store squashes later chunks that have loaded.
 *
 * <p>Both look into the copies of running chunks without any ordering, so a load and a store can
 * miss each other, and a copy can be recycled while it is read. They only make good guesses and
 * early squashes. What makes a chunk right is that the head compares all it loaded with memory.
 */
public final class VersionCopyProtocol extends KeyedProtocol<VersionCopyProtocol.Versions> {
  /** For the stores made in place; it also sums the probes of all chunks. Head only. */
  private final Glimpse headGlimpse = new Glimpse();

  /** Head only. */
  private long accesses;

  public VersionCopyProtocol(RunContext run) {
    super(run);
  }

  @Override
  public Journal newJournal(BufferPool pool) {
    return new Versions(pool);
  }

  @Override
  void wroteInPlace(KeySpace space, long offset, int width) {
    accesses++;
    squashReaders(writer(), space, offset, width, headGlimpse);
  }

  /** Squashes the later chunks that loaded a cell, as far as one that has its own version. */
  private void squashReaders(long writer, KeySpace space, long offset, int width, Glimpse copy) {
    long bytes = ValueBuffer.maskInWord(offset, width);
    for (long later = writer + 1; bytes != 0 && later <= newest(); later++) {
      Versions reader = journalOf(later);
      if (reader != null && reader.show(space, offset, copy)) {
        if ((copy.loadedMask & bytes) != 0) {
          reader.doom();
          squashBorrowersAfter(later);
        } else {
          bytes &= ~copy.storedMask;
        }
      }
    }
  }

  /** What they were forwarded may have come from the squashed chunk. */
  private void squashBorrowersAfter(long squashed) {
    for (long later = squashed + 1; later <= newest(); later++) {
      Versions versions = journalOf(later);
      if (versions != null && versions.borrowed) {
        versions.doom();
      }
    }
  }

  @Override
  public void close(Tally tally) {
    tally.probesPerAccess = (double) headGlimpse.probes / Math.max(1, accesses);
  }

  final class Versions extends KeyedJournal {
    private final Glimpse glimpse = new Glimpse();
    private long ownAccesses;

    /** Whether a value was forwarded to the chunk. Written by its thread; volatile. */
    private volatile boolean borrowed;

    private Versions(BufferPool pool) {
      super(VersionCopyProtocol.this, pool);
    }

    @Override
    void start() {
      borrowed = false;
      enlist(this, chunk());
    }

    /** Shows another chunk this one's copy of a word, if it has one and is not squashed. */
    private boolean show(KeySpace space, long offset, Glimpse copy) {
      KeyedBuffer buffer = bufferOf(space);
      return buffer != null && !isDoomed() && buffer.copies.glimpse(offset, copy);
    }

    @Override
    long read(KeyedBuffer buffer, long offset, int width, long loaded) {
      ownAccesses++;
      return super.read(buffer, offset, width, loaded);
    }

    @Override
    long load(KeySpace space, long offset, int width) {
      long wanted = ValueBuffer.maskInWord(offset, width);
      long found = 0;
      long word = 0;
      long oldest = Math.max(snapshot(), order());
      for (long earlier = chunk() - 1; earlier >= oldest && found != wanted; earlier--) {
        Versions writer = journalOf(earlier);
        if (writer != null && writer.show(space, offset, glimpse)) {
          long fresh = glimpse.storedMask & wanted & ~found;
          word |= glimpse.stored & fresh;
          found |= fresh;
        }
      }
      if (found != 0 && !borrowed) {
        borrowed = true;
      }
      // Memory comes last: a chunk withdraws its copies only once they are there.
      int shift = (int) (offset % Long.BYTES) * Byte.SIZE;
      return (space.group.span.load(offset, width) & ~(found >>> shift)) | word >>> shift;
    }

    @Override
    void write(KeyedBuffer buffer, int op, long offset, long operand) {
      ownAccesses++;
      super.write(buffer, op, offset, operand);
      squashReaders(chunk(), buffer.space, offset, Op.width(op), glimpse);
    }

    @Override
    boolean readsStand() {
      try {
        for (KeyedBuffer buffer : buffers()) {
          if (!buffer.copies.table.matchesMemory(Crew.ALONE)) {
            return false;
          }
        }
        return true;
      } catch (IllegalStateException closedArena) {
        return false;
      }
    }

    /** An access probes the chunk's own table once, and once more for each collision. */
    @Override
    public void review() {
      accesses += ownAccesses;
      headGlimpse.probes += ownAccesses + glimpse.probes;
      ownAccesses = 0;
      glimpse.probes = 0;
      for (KeyedBuffer buffer : buffers()) {
        headGlimpse.probes += buffer.copies.drainCollisions();
      }
    }
  }
}
