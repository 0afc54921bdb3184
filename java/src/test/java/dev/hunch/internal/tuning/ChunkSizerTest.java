package dev.hunch.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ChunkSizerTest {
  private static final int CHUNKS = 100;

  private final ChunkSizer sizer = new ChunkSizer();

  @Test
  void longerIterationsMakeSmallerChunksButNeverEmptyOnes() {
    assertThat(sizer.size(10, Long.MAX_VALUE, 2)).isGreaterThan(5 * size());
    assertThat(sizer.size(1e9, Long.MAX_VALUE, 2)).isOne();
    assertThat(sizer.size(Double.NaN, Long.MAX_VALUE, 2)).isGreaterThan(1);
  }

  @Test
  void aShortLoopGivesEachThreadSeveralChunks() {
    assertThat(sizer.size(1, 800, 4)).isBetween(10L, 100L);
    assertThat(sizer.size(1, 1, 64)).isOne();
  }

  @Test
  void aLoopOfAMillisecondGetsMoreButNoneOfAFewMicroseconds() {
    assertThat(sizer.size(100, 10_000, 2)).isBetween(200L, 400L);
    assertThat(sizer.size(100, 1_000, 2)).isEqualTo(125);
  }

  @Test
  void squashesShrinkChunksToAFloorAndTheyGrowBackWithoutSquashes() {
    episodes(30, 0, 0);
    long unsquashed = size();

    episodes(30, CHUNKS / 2, 0);
    assertThat(size()).isBetween(2L, unsquashed / 4);
    assertThat(sizer.squashesOften()).isTrue();

    episodes(30, 0, 0);
    assertThat(size()).isEqualTo(unsquashed);
    assertThat(sizer.squashesOften()).isFalse();
  }

  @Test
  void aFewChunksDecideNothing() {
    long before = size();

    sizer.record(before, 3, new ChunkCounts(0, 3, 0, 0, 0));

    assertThat(size()).isEqualTo(before);
    assertThat(sizer.squashesOften()).isFalse();
  }

  @Test
  void overflowsShrinkChunksWithoutCountingAsDependences() {
    episodes(30, 0, 0);
    long before = size();

    episodes(10, CHUNKS, CHUNKS);
    assertThat(size()).isOne();
    assertThat(sizer.squashesOften()).isFalse();

    episodes(100, 0, 0);
    assertThat(size()).isEqualTo(before);
  }

  @Test
  void buffersThatOutgrowTheCacheShrinkChunks() {
    long before = size();
    sizer.record(before, 1, new ChunkCounts(100, 0, 0, 0, 100 * 16384));
    assertThat(size()).isBetween(2L, before / 4);
  }

  private void episodes(int count, long squashes, long overflows) {
    for (int i = 0; i < count; i++) {
      sizer.record(size(), CHUNKS, new ChunkCounts(0, squashes, overflows, 0, 0));
    }
  }

  private long size() {
    return sizer.size(100, Long.MAX_VALUE, 2);
  }
}
