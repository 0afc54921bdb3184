package dev.hunch.internal.protocol;

import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.engine.Protocols;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.keyed.CommitManager;
import dev.hunch.internal.protocol.keyed.RunContext;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One run of a protocol over one array, with a test in the place of the scheduler. */
final class ManualRun implements AutoCloseable {
  final long[] cells = new long[1 << 14];
  final Region region = new Region(MemorySegment.ofArray(cells), Op.LONG);
  final Tally tally = new Tally();
  final CommitManager manager = new CommitManager();

  private final Protocol protocol;

  /** The options are keys and values in turn. */
  ManualRun(String protocolName, String... options) throws CannotSpeculate {
    Map<String, String> values = new HashMap<>(Map.of("hunch.protocol", protocolName));
    for (int i = 0; i < options.length; i += 2) {
      values.put(options[i], options[i + 1]);
    }
    Settings settings = Settings.of(values);
    Habits habits = new Habits(settings.protocol());
    Simd simd = new Simd(settings.simd());
    protocol =
        Protocols.forRun(
            new RunContext(settings, habits, List.of(region), simd, 4, newPool(), manager));
  }

  /** Starts a chunk ahead of order, while the first is the head. */
  Ahead ahead(long chunk) {
    return ahead(chunk, 0);
  }

  Ahead ahead(long chunk, long snapshot) {
    BufferPool pool = newPool();
    Journal journal = protocol.newJournal(pool);
    journal.begin(chunk, snapshot);
    return new Ahead(chunk, journal, pool);
  }

  Chunk inPlace(long chunk) {
    HeadViews views = protocol.newHeadViews();
    views.begin(chunk);
    return new Chunk(chunk, views);
  }

  private BufferPool newPool() {
    return new BufferPool(1 << 24);
  }

  @Override
  public void close() {
    protocol.close(tally);
    manager.close();
  }

  class Chunk {
    final long number;
    final Views views;

    Chunk(long number, Views views) {
      this.number = number;
      this.views = views;
    }

    long get(int index) {
      return views.of(region).read((long) index * Long.BYTES, Long.BYTES, cells[index]);
    }

    Chunk set(int index, long value) {
      return apply(Op.SET | Op.LONG, index, value);
    }

    Chunk apply(int op, int index, long operand) {
      views.of(region).write(op, (long) index * Long.BYTES, operand);
      return this;
    }

    /** Ends the chunk as the head, and says whether it was kept. */
    boolean finish() {
      protocol.retire(number);
      return true;
    }
  }

  final class Ahead extends Chunk {
    final Journal journal;
    final BufferPool pool;

    Ahead(long number, Journal journal, BufferPool pool) {
      super(number, journal);
      this.journal = journal;
      this.pool = pool;
    }

    @Override
    boolean finish() {
      journal.review();
      if (!journal.validate()) {
        return false;
      }
      journal.commit();
      return super.finish();
    }
  }
}
