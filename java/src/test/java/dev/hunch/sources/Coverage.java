package dev.hunch.sources;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.hunch.testing.Hunches;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;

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

  /** Counts the programs for one shortcut, and their calls that came just after it was taken. */
  private static final class ShortcutCount {
    int programs;
    int took;
    int guessedWrong;
    int threw;

    @Override
    public String toString() {
      return "%d of %d took it, and then %d calls guessed wrong and %d threw"
          .formatted(took, programs, guessedWrong, threw);
    }
  }

  private final Count all = new Count();
  private final Count independent = new Count();
  private final Count sharing = new Count();
  private final Map<Sharing, Count> byWay = new EnumMap<>(Sharing.class);
  private final Map<Shortcut, ShortcutCount> byShortcut = new EnumMap<>(Shortcut.class);
  private final Map<String, Integer> aheadByProtocol = new TreeMap<>();
  private int mutatedAhead;

  Coverage() {
    for (Sharing way : Sharing.values()) {
      byWay.put(way, new Count());
    }
    for (Shortcut shortcut : Shortcut.values()) {
      byShortcut.put(shortcut, new ShortcutCount());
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

  void addProtocol(String protocol, Outcome outcome) {
    aheadByProtocol.merge(protocol, outcome.ranAhead() ? 1 : 0, Integer::sum);
  }

  void addMutated(Outcome outcome) {
    mutatedAhead += outcome.ranAhead() ? 1 : 0;
  }

  void addShortcut(Source source, boolean isTaken) {
    ShortcutCount count = byShortcut.get(source.shortcut());
    count.programs++;
    count.took += isTaken ? 1 : 0;
    if (SHOW_REFUSALS && source.sound() && !isTaken) {
      System.out.printf("Refused %d: no %s%n%s", source.seed(), source.shortcut(), source.text());
    }
  }

  /** Takes a mutated call of a body whose last call took its shortcut. */
  void addAfterShortcut(Shortcut shortcut, Mutation.Kind kind, Outcome outcome) {
    ShortcutCount count = byShortcut.get(shortcut);
    boolean isSquashed = !outcome.threw() && outcome.report().squashes() > 0;
    count.guessedWrong += kind == Mutation.Kind.STRAY && isSquashed ? 1 : 0;
    count.threw += kind == Mutation.Kind.FAULT && outcome.threw() ? 1 : 0;
  }

  void assertThorough() {
    byShortcut.forEach(
        (shortcut, count) -> {
          assertTrue(count.took > count.programs / 4, this::toString);
          assertTrue(count.threw > 0, this::toString);
          assertTrue(count.guessedWrong > 0 || !shortcut.predictsRanges(), this::toString);
        });
    for (Count sound : new Count[] {independent, sharing}) {
      assertTrue(sound.programs > all.programs / 6, this::toString);
      assertTrue(sound.ahead > sound.programs / 2, this::toString);
      assertTrue(sound.aheadAndThrew > sound.programs / 10, this::toString);
    }
    for (Count way : byWay.values()) {
      assertTrue(way.ahead > way.programs / 3, this::toString);
    }
    for (String protocol : Hunches.protocols()) {
      assertTrue(aheadByProtocol.getOrDefault(protocol, 0) > all.programs / 50, this::toString);
    }
    assertTrue(all.ahead > all.programs / 2, this::toString);
    assertTrue(mutatedAhead > all.programs, this::toString);
  }

  @Override
  public String toString() {
    return "in all, %s; independent, %s; sharing, %s: %s; %d calls on changed data ran ahead; %s; ran ahead under %s"
        .formatted(all, independent, sharing, byWay, mutatedAhead, byShortcut, aheadByProtocol);
  }
}
