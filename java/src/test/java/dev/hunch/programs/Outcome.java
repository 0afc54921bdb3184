package dev.hunch.programs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * All that can be seen of a run.
 *
 * @param ending the exception, or how many iterations ran and whether one stopped the loop
 * @param trace for each row, the sum of the states in which it and its inner parts ended
 * @param effects the states logged by actions and by irrevocable code
 */
record Outcome(String ending, List<Long> trace, List<Long> effects, List<ByteBuffer> stores) {
  static final String PLANNED = "planned in state ";

  static String ending(Program program, long iterations, boolean stopped) {
    return program.form() == Program.Form.SPECULATE
        ? "returned"
        : iterations + " iterations" + (stopped ? ", stopped" : "");
  }

  /** The JDK words its own exceptions, so only their class counts. */
  static String ending(Throwable thrown) {
    boolean planned = String.valueOf(thrown.getMessage()).startsWith(PLANNED);
    return (planned ? thrown.toString() : thrown.getClass().getName())
        + Arrays.toString(thrown.getSuppressed());
  }

  void assertSameAs(Outcome expected) {
    assertSame("the trace", trace, expected.trace);
    assertThat(ending).as("the ending").isEqualTo(expected.ending);
    assertSame("the effects", effects, expected.effects);
    for (int i = 0; i < stores.size(); i++) {
      assertThat(stores.get(i).mismatch(expected.stores.get(i)))
          .as("the first wrong byte of store %d", i)
          .isEqualTo(-1);
    }
  }

  private void assertSame(String what, List<Long> actual, List<Long> expected) {
    assertThat(Arrays.mismatch(actual.toArray(), expected.toArray()))
        .as("the first wrong entry of %s, in a run that ended with %s", what, ending)
        .isEqualTo(-1);
  }
}
