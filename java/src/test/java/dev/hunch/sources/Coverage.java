package dev.hunch.sources;

import static org.junit.jupiter.api.Assertions.assertTrue;

/** Counts what the trials did, since a loop that Hunch runs in order proves nothing. */
final class Coverage {
  /** Set it to print each independent program that did not run ahead, and why. */
  private static final boolean SHOW_REFUSALS = Boolean.getBoolean("soak.refusals");

  private int programs;
  private int independent;
  private int independentAhead;
  private int aheadAndThrew;
  private int twistedAhead;

  /** Takes the first call, and a second one whose data differs only by a fault. */
  void add(Source source, Outcome first, Outcome faulty) {
    programs++;
    if (!source.independent()) {
      return;
    }
    independent++;
    if (first.ranAhead()) {
      independentAhead++;
      // A call that throws has no report, but the fault does not change what Hunch decides.
      aheadAndThrew += faulty.threw() ? 1 : 0;
    } else if (SHOW_REFUSALS) {
      String reason = first.threw() ? first.ending() : first.report().reason();
      System.out.printf("Refused %d: %s%n%s", source.seed(), reason, source.text());
    }
  }

  void addTwisted(Outcome outcome) {
    twistedAhead += outcome.ranAhead() ? 1 : 0;
  }

  void assertThorough() {
    assertTrue(independent > programs / 3, this::toString);
    assertTrue(independentAhead > independent / 2, this::toString);
    assertTrue(aheadAndThrew > independent / 10, this::toString);
    assertTrue(twistedAhead > programs, this::toString);
  }

  @Override
  public String toString() {
    return ("%d programs, %d independent, of which %d ran ahead and %d then threw;"
            + " %d calls on changed data ran ahead")
        .formatted(programs, independent, independentAhead, aheadAndThrew, twistedAhead);
  }
}
