package dev.hunch.internal.protocol;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntAction;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.rewrite.Footprints;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;

/**
 * One round of a protocol over one segment, with a test in the place of the scheduler. Each access
 * is an iteration of a real copy.
 */
final class ManualRun {
  static final int SLOTS = 6;
  static final int CELLS = 1 << 14;

  private static final int MOST_ACCESSES = 1 << 15;

  // What an iteration does.
  static final int GET = 0;
  static final int EXPECT = 1;
  static final int SET = 2;
  static final int ADD = 3;
  static final int MULTIPLY = 4;
  static final int SET_BYTE = 5;
  static final int SET_UNALIGNED = 6;

  final MemorySegment memory;
  final ChunkProtocol protocol;

  private final Simd simd;
  private final Settings settings;

  ManualRun(String protocolName, String... options) throws CannotSpeculate {
    this(MemorySegment.ofArray(new long[CELLS]), protocolName, options);
  }

  /** The options are keys and values in turn. */
  ManualRun(MemorySegment memory, String protocolName, String... options) throws CannotSpeculate {
    Map<String, String> values = new HashMap<>(Map.of("hunch.protocol", protocolName));
    for (int i = 0; i < options.length; i += 2) {
      values.put(options[i], options[i + 1]);
    }
    this.memory = memory;
    settings = Settings.of(values);
    simd = new Simd(settings.simd());
    protocol = Protocols.forChunks(settings, SLOTS, 1 << 26, simd);
    Rewrites.Fit fit = fitOf(bodyOf(memory, new long[3]));
    protocol.beginRound(fit.copy(), fit.fixed());
  }

  private static IntAction<RuntimeException> bodyOf(MemorySegment cells, long[] access) {
    return _ -> {
      long at = access[1];
      long operand = access[2];
      switch ((int) access[0]) {
        case GET -> cells.get(JAVA_LONG, at);
        case EXPECT -> {
          if (cells.get(JAVA_LONG, at) != operand) {
            throw new IllegalStateException();
          }
        }
        case SET -> cells.set(JAVA_LONG, at, operand);
        case ADD -> cells.set(JAVA_LONG, at, cells.get(JAVA_LONG, at) + operand);
        case MULTIPLY -> cells.set(JAVA_LONG, at, cells.get(JAVA_LONG, at) * operand);
        case SET_BYTE -> cells.set(JAVA_BYTE, at, (byte) operand);
        default -> cells.set(JAVA_LONG_UNALIGNED, at, operand);
      }
    };
  }

  private Rewrites.Fit fitOf(Object body) {
    Rewrites rewrites = Footprints.of(body.getClass(), BodyKind.EACH_INT, settings).rewrites;
    if (rewrites.find(body, null, 0, MOST_ACCESSES) == null) {
      rewrites.add(body, null, 0, MOST_ACCESSES);
    }
    Rewrites.Fit fit = rewrites.find(body, null, 0, MOST_ACCESSES);
    assertThat(fit.obstacle()).isNull();
    return fit;
  }

  long cell(int index) {
    return memory.getAtIndex(JAVA_LONG, index);
  }

  void setCell(int index, long value) {
    memory.setAtIndex(JAVA_LONG, index, value);
  }

  /** Starts a worker's chunk. Chunks are numbered in the order of the loop. */
  Chunk ahead(int number) {
    return new Chunk(number, false).restart();
  }

  Chunk head(int number) {
    return new Chunk(number, true).restart();
  }

  final class Chunk implements ChunkRun.Monitor {
    final ChunkRun run = new ChunkRun(1 << 24, simd);
    final ProtocolChunk protocolChunk;

    private final long[] access = new long[3];
    private final Object body = bodyOf(memory, access);
    private final Rewrites.Fit fit = fitOf(body);
    private final int number;
    private final boolean isHead;

    private Chunk(int number, boolean isHead) {
      this.number = number;
      this.isHead = isHead;
      protocolChunk = protocol.chunkFor(isHead ? 0 : 1 + number % (SLOTS - 1));
      run.use(protocolChunk);
    }

    Chunk restart() {
      protocolChunk.begin(run, number, isHead);
      run.begin(fit.copy(), fit.fixed(), MOST_ACCESSES, this);
      return this;
    }

    /** Returns whether the chunk was let through. */
    boolean tries(int kind, long offset, long operand) {
      access[0] = kind;
      access[1] = offset;
      access[2] = operand;
      return run.run(body, null, 0, 1);
    }

    Chunk apply(int kind, int index, long operand) {
      assertThat(tries(kind, (long) index * Long.BYTES, operand)).as("let through").isTrue();
      return this;
    }

    Chunk get(int index) {
      return apply(GET, index, 0);
    }

    Chunk sees(int index, long value) {
      return apply(EXPECT, index, value);
    }

    Chunk set(int index, long value) {
      return apply(SET, index, value);
    }

    boolean isDoomed() {
      return protocolChunk.isDoomed();
    }

    /** Hands the chunk to the head, and says whether that kept all of it. */
    boolean commit() {
      if (!isHead) {
        protocolChunk.end();
      }
      return !isDoomed() && run.commitValid(0, run.finished()) == run.finished();
    }

    /** Also waits until it is in memory. */
    boolean finish() {
      boolean isKept = commit();
      protocol.writeBack();
      return isKept;
    }

    /** Stops a commit once it has made its stores, and before it has ended. */
    void beginCommit() {
      assertThat(protocolChunk.beginCommit(run.finished())).isTrue();
      run.writeBack(0, run.finished());
    }

    @Override
    public boolean isViable(boolean mustBeSure) {
      return true;
    }

    @Override
    public boolean isAbandoned() {
      return false;
    }
  }
}
