package dev.hunch.bench.transactions.stamp.genome;

import static dev.hunch.bench.transactions.stamp.Solutions.assertWrong;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Solutions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GenomeTest {
  /** Few segments, so that it takes many rounds and overlaps that span words. */
  private static final String SPARSE = "-g3000 -s70 -n300";

  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void threeThreadsRebuildTheGene(String algorithm) throws BadFileException {
    for (String flags : new String[] {"genome", SPARSE}) {
      Problem problem = Solutions.load(new Genome(), flags);
      assertEquals(
          Solutions.sequential(problem), Solutions.transactional(problem, algorithm, 3).answer());
    }
  }

  @ParameterizedTest
  @CsvSource({"genome, 241", "genome+, 481", "-g64 -s64 -n5, 1", "-g65 -s64 -n1, 2"})
  void keepsOneSegmentForEachPlace(String flags, int distinct) throws BadFileException {
    assertEquals(
        "the gene, from " + distinct + " distinct segments",
        Solutions.sequential(Solutions.load(new Genome(), flags)));
  }

  @Test
  void aWrongCountOrSequenceFailsTheCheck() {
    Sample sample = Sample.draw(40, 20, 1);
    assertWrong(new PlainSequencer(sample)::check, "0 segments were kept");

    Strands withoutTheEnd = sample.gene().cut(new int[] {0, 1, 2}, 20);
    Sequencer sequencer = new PlainSequencer(new Sample(sample.gene(), withoutTheEnd, 3));
    sequencer.solve();
    assertWrong(sequencer::check, "not the gene");
  }

  @ParameterizedTest
  @CsvSource({
    "-g1, -g must",
    "-g10 -s11, -s must be from",
    "-n0, -n must",
    "-n2000000000, -n must",
    "-g256 -s4, -s must be at least"
  })
  void badFlagsAreNamed(String flags, String start) {
    Solutions.assertRefused(new Genome(), flags, start);
  }
}
