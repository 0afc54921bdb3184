package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.Schedule.Stop.END;
import static dev.hunch.internal.atomic.Schedule.Stop.MARK;
import static dev.hunch.internal.atomic.Schedule.mark;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.channels.FileChannel.MapMode.PRIVATE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.LongArray;
import dev.hunch.TxSegment;
import dev.hunch.testing.MappedFile;
import dev.hunch.testing.MappedFile.Way;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Atomic blocks on mapped files. */
@EnabledOnOs(OS.LINUX)
class MappedBlocksTest extends AtomicFixture {
  @TempDir Path directory;
  private MappedFile file;
  private LongArray one;
  private LongArray alias;

  @BeforeEach
  void mapTwice() {
    file = MappedFile.ofLongs(directory, 2);
    one = LongArray.wrap(file.map(Way.TYPED_VIEW));
    alias = LongArray.wrap(file.map(Way.REINTERPRETED));
  }

  @Test
  void aBlockSeesItsWriteInTheAlias() {
    hunch.atomically(
        tx -> {
          one.set(tx, 0, 5);
          alias.set(tx, 1, alias.get(tx, 0));
        });

    assertThat(one.toArray()).containsExactly(5, 5);
  }

  @Test
  void aPrivateMappingKeepsItsWritesToItself() {
    LongArray own = LongArray.wrap(file.map(PRIVATE, 0, file.bytes(), arena));

    hunch.atomically(
        tx -> {
          own.set(tx, 0, 5);
          one.set(tx, 1, one.get(tx, 0) + 1);
        });

    assertThat(one.toArray()).containsExactly(0, 1);
  }

  @Test
  void blocksConflictThroughAliases() {
    try (Schedule schedule = new Schedule(setup)) {
      schedule
          .block(
              tx -> {
                long seen = one.get(tx, 0);
                mark();
                one.set(tx, 0, seen + 1);
              })
          .runTo(MARK);
      schedule.block(tx -> alias.set(tx, 0, alias.get(tx, 0) + 1)).runTo(END);
      schedule.finish(0);
    }

    assertThat(one.get(0)).isEqualTo(2);
    assertThat(stats().serialRuns()).isZero();
  }

  @Test
  void writesWaitForTheCommitAndLandOneByOne() {
    MemorySegment outside = file.map();

    long early =
        hunch.atomicallyGet(
            tx -> {
              one.set(tx, 0, 1);
              one.set(tx, 1, 2);
              one.set(tx, 0, 3);
              return outside.get(JAVA_LONG, 0);
            });

    assertThat(early).isZero();
    assertThat(stats().writes()).isEqualTo(3);
    assertThat(one.toArray()).containsExactly(3, 2);
  }

  @Test
  @SuppressWarnings("restricted") // Only the file's address is used.
  void aBlockRunsAloneOnMemoryThatMayBeAnyFile() {
    TxSegment all = TxSegment.wrap(MemorySegment.NULL.reinterpret(Long.MAX_VALUE));
    long address = alias.segment().address();

    hunch.atomically(
        tx -> {
          all.set(tx, JAVA_LONG, address, 5);
          one.set(tx, 1, one.get(tx, 0));
        });

    assertThat(alias.toArray()).containsExactly(5, 5);
  }
}
