package dev.hunch.bench.transactions.stamp.genome;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.transactions.stamp.Application;
import java.lang.foreign.Arena;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.SequencedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Rebuilds a gene from overlapping segments, most of which are duplicates. */
@Command(name = "genome", description = "Rebuilds a gene from random segments of it.")
public final class Genome implements Application {
  private static final int MAX_GENE = 1 << 27;
  private static final int MAX_WORDS = 1 << 30;

  @Option(names = "-g", paramLabel = "N", description = "Nucleotides in the gene.")
  private int geneLength = 1 << 14;

  @Option(names = "-s", paramLabel = "N", description = "Nucleotides in a segment.")
  private int segmentLength = 1 << 6;

  @Option(names = "-n", paramLabel = "N", description = "Segments sampled at random.")
  private int samples = 1 << 22;

  @Override
  public SequencedMap<String, String> configurations() {
    SequencedMap<String, String> all = new LinkedHashMap<>();
    all.put("genome", "-g256 -s16 -n16384");
    all.put("genome+", "-g512 -s32 -n32768");
    all.put("genome++", "-g16384 -s64 -n16777216");
    return all;
  }

  @Override
  public Problem load() {
    Bounds.require("-g", geneLength, 2, MAX_GENE);
    Bounds.require("-s", segmentLength, 2, geneLength);
    Bounds.require("-n", samples, 1, MAX_WORDS / Strands.wordsFor(segmentLength));
    return new GenomeProblem(Sample.draw(geneLength, segmentLength, samples));
  }

  private record GenomeProblem(Sample sample) implements Problem {
    @Override
    public String input() {
      return String.format(
          Locale.ROOT,
          "%,d segments of %,d nucleotides from a gene of %,d",
          sample.segments().count(),
          sample.segments().length(),
          sample.gene().length());
    }

    @Override
    public Run sequential() {
      return new PlainSequencer(sample);
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      return new TxSequencer(sample, hunch, arena);
    }
  }
}
