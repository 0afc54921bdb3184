package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.protocol.ManualRun.Ahead;
import dev.hunch.testing.Hunches;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VersionCopyTest {
  @AutoClose private final ManualRun run;

  VersionCopyTest() throws CannotSpeculate {
    run = new ManualRun("version-copy");
  }

  @Test
  void aLoadTakesTheValueOfTheNearestEarlierChunkAndIsKept() {
    List<Ahead> chunks = List.of(run.ahead(0), run.ahead(1), run.ahead(2), run.ahead(3));
    chunks.get(0).set(0, 10);
    chunks.get(1).set(0, 11);
    chunks.get(3).set(0, 13);

    assertThat(chunks.get(2).get(0)).isEqualTo(11);
    assertThat(run.cells[0]).isZero();
    assertThat(chunks).allMatch(Ahead::finish);
  }

  @Test
  void aForwardedValueIsPutTogetherByTheByte() {
    run.cells[0] = 0x11_1111_1111L;
    run.ahead(0).apply(Op.SET | Op.INT, 0, 0x2222_2222);
    run.ahead(1).apply(Op.SET | Op.BYTE, 0, 0x33);

    assertThat(run.ahead(2).get(0)).isEqualTo(0x11_2222_2233L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStoreSquashesALaterReaderAtOnceAndThoseThatBorrowedAfterIt(boolean inPlace) {
    Ahead reader = run.ahead(1);
    Ahead borrower = run.ahead(2);
    Ahead bystander = run.ahead(3);
    reader.set(1, reader.get(0) + 1);
    borrower.get(1);
    bystander.get(2);

    (inPlace ? run.inPlace(0) : run.ahead(0)).set(0, 7);

    assertThatThrownBy(() -> reader.get(9)).isInstanceOf(Abandoned.class);
    assertThat(borrower.journal.isStale()).isTrue();
    assertThat(bystander.journal.isStale()).isFalse();
  }

  @Test
  void aVersionInBetweenShieldsItsReaders() {
    Ahead between = run.ahead(1);
    Ahead reader = run.ahead(2);
    between.set(0, 11);
    reader.get(0);
    run.inPlace(0).set(0, 7).finish();

    assertThat(List.of(between, reader)).allMatch(Ahead::finish);
  }

  @Test
  void aValueFromACopyThatIsThenRecycledIsCaughtAtTheHead() {
    Ahead writer = run.ahead(0);
    Ahead reader = run.ahead(1);
    writer.set(0, 7);
    assertThat(reader.get(0)).isEqualTo(7);
    writer.journal.begin(0, 0);
    writer.finish();

    assertThat(reader.journal.isStale()).isFalse();
    assertThat(reader.finish()).isFalse();
  }

  @Test
  void aChunkThatGoesOnInPlaceNoLongerForwardsItsCopies() {
    Ahead writer = run.ahead(0);
    writer.set(0, 7);
    writer.journal.commit();
    run.inPlace(0).set(0, 8);

    assertThat(run.ahead(1).get(0)).isEqualTo(8);
  }

  /**
   * Three chunks are under way, so an access looks into its own table and on average one more. A
   * table is at most half full, where a miss takes 2.5 probes.
   */
  @ParameterizedTest
  @ValueSource(ints = {50, 5000})
  void probesPerAccessDoNotGrowWithTheCopies(int wordsEach) {
    List<Ahead> chunks = List.of(run.ahead(0), run.ahead(1), run.ahead(2));
    Random random = new Random(1);
    for (int access = 0; access < 3 * wordsEach; access++) {
      Ahead chunk = chunks.get(access % 3);
      int cell = 3 * random.nextInt(run.cells.length / 3) + access % 3;
      chunk.set(cell, chunk.get(cell) + 1);
    }
    assertThat(chunks).allMatch(Ahead::finish);
    run.close();

    assertThat(run.tally.probesPerAccess).isBetween(1.5, 5.0);
  }

  @Test
  void theReportGivesTheProbes() {
    LongArray cells = LongArray.wrap(new long[256]);
    try (Hunch hunch = Hunches.eager().option("hunch.protocol", "version-copy").build()) {
      Report report = hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, cells.get(tx, i) + 1));

      assertThat(report.toString()).containsPattern("\\d\\.\\d probes per access");
    }
  }
}
