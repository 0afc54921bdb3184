package dev.hunch.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A {@link Tally} in words. */
public final class Explanation {
  private static final int MOST_PLACES = 4;

  private Explanation() {}

  public static String reason(Tally tally) {
    return tally.limit
        + culprit(tally)
        + (tally.notSpecialised == null ? "" : "; not specialised: " + tally.notSpecialised)
        + (tally.notVectorised == null ? "" : "; no SIMD: " + tally.notVectorised);
  }

  /** One line. */
  public static String summary(Tally tally) {
    return counts(tally) + "; limit: " + reason(tally);
  }

  public static String inFull(Tally tally) {
    List<String> lines = new ArrayList<>(List.of(counts(tally), "limit: " + tally.limit));
    Limits.adviceOn(tally.limit).ifPresent(advice -> lines.add("try: " + advice));
    if (tally.elapsedNanos > 0) {
      lines.add("time: " + times(tally));
    }
    if (tally.ignoredProtocol) {
      lines.add("protocol: auto, as hunch.protocol is ignored where only Hunch arrays are tracked");
    }
    CopyNotes notes = tally.notesOrNone();
    if (notes.protocol != null) {
      lines.add("protocol: " + notes.protocol);
    }
    if (!notes.hardwareAborts.isEmpty()) {
      lines.add(
          "hardware: %d chunks committed; aborts %s"
              .formatted(notes.hardwareCommits, notes.hardwareAborts));
    }
    if (notes.notInHardware != null) {
      lines.add("hardware: not used, as " + notes.notInHardware);
    }
    if (notes.lackedRanges) {
      lines.add("protocol: auto, in the rounds where no ranges could be owned");
    }
    if (notes.ownedRanges) {
      lines.add("writes: in place, in ranges that the threads own");
    }
    if (notes.assumedReadOnly) {
      lines.add("reads: not tracked where the loop rarely writes");
    }
    if (notes.headAssumedReadOnly) {
      lines.add("reads: not tracked on the caller where the loop rarely writes");
    }
    if (notes.assumedWriteOnly) {
      lines.add("writes: only logged while no chunk reads them");
    }
    addCounts(lines, "barrier", notes.barriers);
    addCounts(lines, "conflict", notes.conflicts);
    if (tally.isPlain) {
      return String.join(System.lineSeparator(), lines);
    }
    lines.add(
        tally.specialised
            ? "specialised: yes"
            : "specialised: no, as "
                + (tally.notSpecialised == null ? "the body is new" : tally.notSpecialised));
    if (tally.notVectorised != null) {
      lines.add("SIMD: no, as " + tally.notVectorised);
    }
    long squashes = tally.arrays.stream().mapToLong(ArrayNote::squashes).sum();
    for (ArrayNote array : bySquashes(tally)) {
      String share =
          array.squashes() == 0
              ? ""
              : "; %d%% of squashes%s".formatted(100 * array.squashes() / squashes, places(array));
      lines.add("array " + array.name() + ": " + array.treatment() + share);
    }
    return String.join(System.lineSeparator(), lines);
  }

  private static void addCounts(List<String> lines, String kind, Map<String, Long> counts) {
    List<String> places = byCount(counts);
    for (String place : places.subList(0, Math.min(places.size(), MOST_PLACES))) {
      long count = counts.getOrDefault(place, 0L);
      lines.add(
          String.format(
              Locale.ROOT, "%s: %s (%,d %s)", kind, place, count, count == 1 ? "time" : "times"));
    }
    if (places.size() > MOST_PLACES) {
      lines.add("and %d rarer %ss".formatted(places.size() - MOST_PLACES, kind));
    }
  }

  private static List<String> byCount(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  private static String counts(Tally tally) {
    return String.format(
        Locale.ROOT,
        "%,d iterations%s, %.0f%% run ahead, %,d squashes%s",
        tally.iterations,
        tally.stoppedEarly ? " (stopped early)" : "",
        100.0 * tally.speculativeIterations / Math.max(1, tally.iterations),
        tally.squashes,
        tally.probesPerSearch == 0
            ? ""
            : String.format(Locale.ROOT, ", %.1f probes per search", tally.probesPerSearch));
  }

  private static String times(Tally tally) {
    double speedUp = tally.speedUp();
    return String.format(
        Locale.ROOT,
        "%,.3f ms%s, %.0f%% in parallel episodes, %.0f%% in their serial steps",
        tally.elapsedNanos / 1e6,
        Double.isNaN(speedUp) ? "" : String.format(Locale.ROOT, ", speed-up %.2f", speedUp),
        100.0 * tally.parallelNanos / tally.elapsedNanos,
        100.0 * tally.serialNanos / tally.elapsedNanos);
  }

  private static String culprit(Tally tally) {
    if (tally.limit.equals(Limits.DEPENDENT) && !tally.notesOrNone().conflicts.isEmpty()) {
      return ", through " + byCount(tally.notesOrNone().conflicts).getFirst();
    }
    if (!tally.limit.equals(Limits.DEPENDENT) || tally.arrays.isEmpty()) {
      return "";
    }
    ArrayNote worst = bySquashes(tally).getFirst();
    return worst.squashes() == 0 ? "" : ", through " + worst.name() + places(worst);
  }

  private static List<ArrayNote> bySquashes(Tally tally) {
    return tally.arrays.stream()
        .sorted(Comparator.comparingLong(ArrayNote::squashes).reversed())
        .toList();
  }

  private static String places(ArrayNote array) {
    return array.readAt().isEmpty() || array.writtenAt().isEmpty()
        ? ""
        : " (read at %s; written at %s)".formatted(few(array.readAt()), few(array.writtenAt()));
  }

  private static String few(List<String> places) {
    int shown = Math.min(places.size(), MOST_PLACES);
    return String.join(", ", places.subList(0, shown))
        + (shown < places.size() ? " and " + (places.size() - shown) + " more" : "");
  }
}
