package dev.hunch.programs;

import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;

/** The quick, fixed sample of what {@link SoakTest} runs at length. */
class GeneratedProgramsTest {
  private final Coverage coverage = new Coverage();

  @Property(tries = 160, seed = "1", afterFailure = AfterFailureMode.PREVIOUS_SEED)
  void hunchDoesWhatThePlainLoopDoes(@ForAll("trials") Trial trial) {
    trial.check(coverage);
  }

  /** Not shrunk: a failure that hangs on an interleaving would not survive it. */
  @Provide
  Arbitrary<Trial> trials() {
    return Arbitraries.randomValue(random -> Trial.of(random.nextLong()));
  }

  @AfterProperty
  void theProgramsReallySpeculated() {
    coverage.assertThorough();
  }
}
