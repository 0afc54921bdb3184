package dev.hunch.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Puts a {@link RunStats} into words. */
public final class Explanation {
  private static final int MOST_PLACES = 4;

  private Explanation() {}

  public static String reason(RunStats stats) {
    return withCauses(Verdict.limitOf(stats), stats);
  }

  /** The reason for all calls of a loop, from the latest call and the speed-up of all. */
  static String reasonOverAll(RunStats latest, double speedUp) {
    return withCauses(Verdict.limitOverAll(latest, speedUp), latest);
  }

  private static String withCauses(String limit, RunStats stats) {
    String notVectorised = stats.detailsOrNone().notVectorised;
    return limit
        + mainConflict(stats)
        + (stats.notSpecialised == null ? "" : "; not specialised: " + stats.notSpecialised)
        + (notVectorised == null ? "" : "; no SIMD: " + notVectorised)
        + (stats.ignored == null ? "" : "; ignored: " + stats.ignored);
  }

  /** One line. */
  public static String summary(RunStats stats) {
    return counts(stats) + "; limit: " + reason(stats);
  }

  public static String inFull(RunStats stats) {
    String limit = Verdict.limitOf(stats);
    List<String> lines =
        new ArrayList<>(List.of(Verdict.on(stats), counts(stats), "limit: " + limit));
    Limits.adviceOn(limit, stats.isPlain).ifPresent(advice -> lines.add("try: " + advice));
    if (stats.elapsedNanos > 0) {
      lines.add("time: " + times(stats));
    }
    if (stats.ignored != null) {
      lines.add("ignored: " + stats.ignored);
    }
    addDetails(lines, stats.detailsOrNone());
    if (!stats.isPlain) {
      addSpecialisation(lines, stats);
    }
    return String.join(System.lineSeparator(), lines);
  }

  private static void addDetails(List<String> lines, RunDetails details) {
    if (details.protocol != null) {
      lines.add("protocol: " + details.protocol);
    }
    if (!details.hardwareAborts.isEmpty()) {
      lines.add(
          "hardware: %d chunks committed; aborts %s"
              .formatted(details.hardwareCommits, details.hardwareAborts));
    }
    if (details.notInHardware != null) {
      lines.add("hardware: not used, as " + details.notInHardware);
    }
    if (details.lackedRanges) {
      lines.add("protocol: auto, in the rounds where no ranges could be owned");
    }
    if (details.ownedRanges) {
      lines.add("writes: in place, in ranges that the threads own");
    }
    if (details.assumedReadOnly) {
      lines.add("reads: not tracked where the loop rarely writes");
    }
    if (details.headAssumedReadOnly) {
      lines.add("reads: not tracked on the caller where the loop rarely writes");
    }
    if (details.assumedWriteOnly) {
      lines.add("writes: only logged while no chunk reads them");
    }
    addCounts(lines, "barrier", details.barriers);
    addCounts(lines, "conflict", details.conflicts);
    if (details.notVectorised != null) {
      lines.add("SIMD: no, as " + details.notVectorised);
    }
  }

  private static void addSpecialisation(List<String> lines, RunStats stats) {
    lines.add(
        stats.specialised
            ? "specialised: yes"
            : "specialised: no, as "
                + (stats.notSpecialised == null ? "the body is new" : stats.notSpecialised));
    long squashes = stats.detailsOrNone().arrays.stream().mapToLong(ArrayNote::squashes).sum();
    for (ArrayNote array : bySquashes(stats)) {
      // These counts are of all calls, and would contradict a call that had no squash.
      String share =
          array.squashes() == 0 || stats.squashes == 0
              ? ""
              : "; %d%% of squashes so far%s"
                  .formatted(100 * array.squashes() / squashes, places(array));
      lines.add("array " + array.name() + ": " + array.treatment() + share);
    }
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

  private static String counts(RunStats stats) {
    String counted = stats.detailsOrNone().protocolStatistics;
    return String.format(
        Locale.ROOT,
        "%,d iterations%s, %.0f%% run ahead, %,d squashes%s",
        stats.iterations,
        stats.stoppedEarly ? " (stopped early)" : "",
        100.0 * stats.speculativeIterations / Math.max(1, stats.iterations),
        stats.squashes,
        counted == null ? "" : ", " + counted);
  }

  private static String times(RunStats stats) {
    double speedUp = stats.speedUp();
    return String.format(
        Locale.ROOT,
        "%,.3f ms%s, %.0f%% in parallel episodes, %.0f%% in their serial steps",
        stats.elapsedNanos / 1e6,
        Double.isNaN(speedUp) ? "" : String.format(Locale.ROOT, ", speed-up %.2f", speedUp),
        100.0 * stats.parallelNanos / stats.elapsedNanos,
        100.0 * stats.serialNanos / stats.elapsedNanos);
  }

  private static String mainConflict(RunStats stats) {
    if (stats.limit.equals(Limits.DEPENDENT) && !stats.detailsOrNone().conflicts.isEmpty()) {
      return ", through " + byCount(stats.detailsOrNone().conflicts).getFirst();
    }
    if (!stats.limit.equals(Limits.DEPENDENT) || stats.detailsOrNone().arrays.isEmpty()) {
      return "";
    }
    ArrayNote worst = bySquashes(stats).getFirst();
    return worst.squashes() == 0 ? "" : ", through " + worst.name() + places(worst);
  }

  private static List<ArrayNote> bySquashes(RunStats stats) {
    return stats.detailsOrNone().arrays.stream()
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
