package dev.hunch.sources;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumMap;
import java.util.Map;

/** Counts what the trials did, since a loop that Hunch runs in order proves nothing. */
final class Coverage {
  /** Set it to print each sound program that did not run ahead, and why. */
  private static final boolean SHOW_REFUSALS = Boolean.getBoolean("soak.refusals");

  /** Counts programs of one kind. */
  private static final class Count {
    int programs;
    int ahead;
    int aheadAndThrew;

    void add(Outcome first, Outcome faulty) {
      programs++;
      if (first.ranAhead()) {
        ahead++;
        // A call that throws has no report, but the fault does not change what Hunch decides.
        aheadAndThrew += faulty.threw() ? 1 : 0;
      }
    }

    @Override
    public String toString() {
      return "%d of %d ran ahead and %d then threw".formatted(ahead, programs, aheadAndThrew);
    }
  }

  private final Count all = new Count();
  private final Count independent = new Count();
  private final Count sharing = new Count();
  private final Map<Sharing, Count> byWay = new EnumMap<>(Sharing.class);
  private int twistedAhead;

  Coverage() {
    for (Sharing way : Sharing.values()) {
      byWay.put(way, new Count());
    }
  }

  /** Takes the first call, and a second one whose data differs only by a fault. */
  void add(Source source, Outcome first, Outcome faulty) {
    all.add(first, faulty);
    if (!source.sound()) {
      return;
    }
    if (source.sharing() == null) {
      independent.add(first, faulty);
    } else {
      sharing.add(first, faulty);
      byWay.get(source.sharing()).add(first, faulty);
    }
    if (SHOW_REFUSALS && !first.ranAhead()) {
      String reason = first.threw() ? first.ending() : first.report().explain();
      System.out.printf("Refused %d: %s%n%s", source.seed(), reason, source.text());
    }
  }

  void addTwisted(Outcome outcome) {
    twistedAhead += outcome.ranAhead() ? 1 : 0;
  }

  void assertThorough() {
    for (Count sound : new Count[] {independent, sharing}) {
      assertTrue(sound.programs > all.programs / 6, this::toString);
      assertTrue(sound.ahead > sound.programs / 2, this::toString);
      assertTrue(sound.aheadAndThrew > sound.programs / 10, this::toString);
    }
    for (Count way : byWay.values()) {
      assertTrue(way.ahead > way.programs / 3, this::toString);
    }
    assertTrue(all.ahead > all.programs / 2, this::toString);
    assertTrue(twistedAhead > all.programs, this::toString);
  }

  @Override
  public String toString() {
    return "in all, %s; independent, %s; sharing, %s: %s; %d calls on changed data ran ahead"
        .formatted(all, independent, sharing, byWay, twistedAhead);
  }
}
