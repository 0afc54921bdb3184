package dev.hunch.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.settings.Choice;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which strategy an array ends up with. Chunks go through a real journal, on one thread. */
class AccessProfilesTest {
  private static final int CHUNK = 64;
  private static final int CHUNKS = 4 * AccessProfiles.PERIOD;
  private static final int LENGTH = CHUNK * CHUNKS;

  private final LongArray cells = LongArray.wrap(new long[LENGTH]);

  private final IntBody<RuntimeException> reads = (tx, i) -> cells.get(tx, i);
  private final IntBody<RuntimeException> reduces = (tx, i) -> cells.add(tx, i % 3, 1);
  private final IntBody<RuntimeException> sweeps =
      (tx, i) -> cells.set(tx, i, cells.get(tx, i) + 1);
  private final IntBody<RuntimeException> scatters = (tx, i) -> sweeps.run(tx, i * 1001 % LENGTH);
  private final IntBody<RuntimeException> writesOnce =
      (tx, i) -> (i == 0 ? sweeps : reads).run(tx, i);

  private final BufferPool pool = new BufferPool(1 << 24);

  private final AccessProfiles accessProfiles = new AccessProfiles();

  @Test
  void anArrayThatIsOnlyReadIsNotBuffered() throws Throwable {
    assertThat(learn(reads)).isEqualTo(Strategy.READ_ONLY);
  }

  @Test
  void anArrayThatIsOnlyReducedIsLogged() throws Throwable {
    assertThat(learn(reduces)).isEqualTo(Strategy.LOGGED);
  }

  @Test
  void aLoggedArrayIsBufferedOnceItIsRead() throws Throwable {
    learn(reduces);

    assertThat(learn(scatters)).isEqualTo(Strategy.SCATTERED);
  }

  @Test
  void theBufferFollowsTheDensityBothWays() throws Throwable {
    assertThat(learn(sweeps)).isEqualTo(Strategy.DENSE);
    assertThat(learn(scatters)).isEqualTo(Strategy.SCATTERED);
    assertThat(learn(sweeps)).isEqualTo(Strategy.DENSE);
  }

  @Test
  void anArrayIsReadInPlaceWhileWritesAreRare() throws Throwable {
    assertThat(learn(writesOnce)).isEqualTo(Strategy.RARELY_WRITTEN);
    assertThat(learn(scatters)).isEqualTo(Strategy.SCATTERED);
  }

  /** Runs a loop whose every chunk tries to run ahead, and checks that nearly all succeed. */
  private Strategy learn(IntBody<?> body) throws Throwable {
    ValueProtocol protocol =
        new ValueProtocol(accessProfiles, List.of(HunchArrays.of(cells)), new Simd(Choice.OFF));
    Journal journal = protocol.newJournal(pool);
    HeadViews headViews = protocol.newHeadViews();
    int kept = 0;
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
      journal.begin(chunk, chunk);
      boolean completed = runs(new Attempt(Mode.AHEAD, journal, Supervisor.NONE), body, chunk);
      journal.review();
      if (completed && journal.validate()) {
        journal.commit();
        kept++;
      } else {
        headViews.begin(chunk);
        assertThat(runs(new Attempt(Mode.HEAD, headViews, Supervisor.NONE), body, chunk)).isTrue();
      }
    }
    assertThat(kept).as("chunks kept").isGreaterThan(CHUNKS * 9 / 10);
    return accessProfiles.of(0).strategy();
  }

  private static boolean runs(Attempt attempt, IntBody<?> body, long chunk) throws Throwable {
    try {
      Driver.run(attempt, Drivers.shared(BodyKind.INT), body, chunk * CHUNK, (chunk + 1) * CHUNK);
      return true;
    } catch (AbortSignal wrongStrategy) {
      return false;
    }
  }
}
