package dev.hunch.internal.journal;

import static dev.hunch.testing.LoopFixture.assertRanAhead;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.settings.Choice;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.MappedFile;
import dev.hunch.testing.MappedFile.Way;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Mapped files in loops and arrays that run through views. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MappedViewsTest {
  private static final int N = 512;
  private static final long[] INDICES = LongStream.range(0, N).toArray();

  @TempDir Path directory;

  @Test
  void aFileThatIsMappedTwice() {
    MappedFile file = newFile();
    LongArray in = LongArray.wrap(file.map(Way.TYPED_VIEW).asReadOnly());
    LongArray out = LongArray.wrap(file.map(Way.REINTERPRETED));
    try (Hunch hunch = trusting()) {
      Report report = hunch.forRange(1, N, (tx, i) -> out.set(tx, i, in.get(tx, i - 1) + 1));

      assertThat(out.toArray()).isEqualTo(INDICES);
      assertThat(report.reason()).contains("mapped file");
    }
  }

  @Test
  void anAliasThatTurnsUpInMidLoop() {
    MappedFile file = newFile();
    List<LongArray> aliases = List.of(LongArray.wrap(file.map()), LongArray.wrap(file.map()));
    LongArray out = aliases.getFirst();
    try (Hunch hunch = trusting()) {
      Report report =
          hunch.forRange(
              1, N, (tx, i) -> out.set(tx, i, i < 200 ? i : aliases.get(1).get(tx, i - 1) + 1));

      assertThat(out.toArray()).isEqualTo(INDICES);
      assertRanAhead(report);
    }
  }

  @Test
  void anAliasThatIsReadDirectly() {
    MappedFile file = newFile();
    MemorySegment in = file.map();
    LongArray out = LongArray.wrap(file.map());
    try (Hunch hunch = Hunches.throughViews().build()) {
      Report report =
          hunch.forRange(1, N, (tx, i) -> out.set(tx, i, in.getAtIndex(JAVA_LONG, i - 1L) + 1));

      assertThat(out.toArray()).isEqualTo(INDICES);
      assertThat(report.reason()).contains("mapped file");
    }
  }

  @Test
  void twoFiles() {
    LongArray one = LongArray.wrap(newFile().map());
    LongArray two = LongArray.wrap(newFile().map());
    try (Hunch hunch = trusting()) {
      assertRanAhead(hunch.forRange(0, N, updates(one, two)));
    }
    assertUpdated(one, two);
  }

  @Test
  void twoFilesInARegion() {
    LongArray one = LongArray.wrap(newFile().map());
    LongArray two = LongArray.wrap(newFile().map());
    IntBody<RuntimeException> leaf = updates(one, two);
    try (Hunch hunch = Hunches.eager().build()) {
      assertRanAhead(hunch.speculate(tx -> walk(tx, 0, N, leaf)));
    }
    assertUpdated(one, two);
  }

  @Test
  void aFileThatIsMappedTwiceInARegion() {
    MappedFile file = newFile();
    LongArray in = LongArray.wrap(file.map());
    LongArray out = LongArray.wrap(file.map());
    IntBody<RuntimeException> leaf = (tx, i) -> out.set(tx, i, in.get(tx, i - 1) + 1);
    try (Hunch hunch = Hunches.eager().build()) {
      Report report = hunch.speculate(tx -> walk(tx, 1, N, leaf));

      assertThat(out.toArray()).isEqualTo(INDICES);
      assertThat(report.reason()).contains("mapped file");
    }
  }

  @Test
  void aCommitThatIsCutShortLeavesAPrefixOfTheWrites() {
    Journal journal =
        new ValueProtocol(new AccessProfiles(), List.of(), new Simd(Choice.AUTO))
            .newJournal(new BufferPool(1 << 24));

    assertCommitsInOrder(journal, () -> journal.begin(1, 0), () -> journal);
  }

  @Test
  void soDoesThatOfAForkThroughItsParent() {
    ValueProtocol protocol =
        new ValueProtocol(new AccessProfiles(), List.of(), new Simd(Choice.AUTO));
    BufferPool own = new BufferPool(1 << 24);
    BufferPool parents = new BufferPool(1 << 24);
    ForkJournal child = protocol.newForkJournal(own);
    ForkJournal parent = protocol.newForkJournal(parents);

    assertCommitsInOrder(child, child::begin, () -> merged(child, parent));
  }

  /** A log abandons its first use, to get its memory. */
  private static Journal merged(ForkJournal child, ForkJournal parent) {
    while (true) {
      parent.begin();
      try {
        assertThat(child.mergeInto(parent)).isTrue();
        return parent;
      } catch (AbortSignal learning) {
        assertThat(parent.isOutdated()).isTrue();
      }
    }
  }

  /** Stands in for a kill by closing the arena of the second of three writes. */
  private void assertCommitsInOrder(Journal journal, Runnable begin, Supplier<Journal> committer) {
    ArrayData kept = new ArrayData(newFile().map(Way.REINTERPRETED), Op.LONG);
    Journal last;
    try (Arena arena = Arena.ofShared()) {
      ArrayData closed = new ArrayData(newFile().map(READ_WRITE, 0, 8, arena), Op.LONG);
      do {
        begin.run();
      } while (!triesToSet(journal, kept, closed, kept));
      last = committer.get();
    }
    assertThat(kept.load(0, Long.BYTES)).isZero();

    assertThatIllegalStateException().isThrownBy(last::commit);

    assertThat(kept.load(0, Long.BYTES)).isOne();
  }

  /** Stores 1, 2 and so on. A protocol may first have to learn that the arrays are written. */
  private static boolean triesToSet(Journal journal, ArrayData... arrays) {
    try {
      for (int i = 0; i < arrays.length; i++) {
        journal.of(arrays[i]).write(Op.SET | Op.LONG, 0, i + 1);
      }
      return true;
    } catch (AbortSignal learning) {
      return false;
    }
  }

  private static IntBody<RuntimeException> updates(LongArray one, LongArray two) {
    return (tx, i) -> {
      one.add(tx, i, i);
      two.set(tx, i, one.get(tx, i));
      one.add(tx, i, -i);
    };
  }

  private static void assertUpdated(LongArray one, LongArray two) {
    assertThat(one.toArray()).containsOnly(0);
    assertThat(two.toArray()).isEqualTo(INDICES);
  }

  private static void walk(Tx tx, int from, int to, IntBody<RuntimeException> leaf) {
    if (to - from == 1) {
      leaf.run(tx, from);
      return;
    }
    int middle = (from + to) / 2;
    tx.inOrder(first -> walk(first, from, middle, leaf), second -> walk(second, middle, to, leaf));
  }

  private static Hunch trusting() {
    return Hunches.eager().option("hunch.side-effects", "trust").build();
  }

  private MappedFile newFile() {
    return MappedFile.ofLongs(directory, N);
  }
}
