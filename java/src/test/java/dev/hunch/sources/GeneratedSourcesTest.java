package dev.hunch.sources;

import org.junit.jupiter.api.Test;

/** The same few hundred programs in every build. */
class GeneratedSourcesTest {
  @Test
  void hunchDoesWhatTheForLoopDoes() throws Exception {
    Coverage coverage = new Coverage();
    Trial.checkAll(0, 540, coverage);
    coverage.assertThorough();
  }
}
