package dev.hunch.internal.engine;

import dev.hunch.internal.journal.AccessProfiles;
import dev.hunch.internal.journal.Strategy;
import dev.hunch.internal.report.ArrayNote;
import dev.hunch.internal.rewrite.Preparation;
import dev.hunch.internal.rewrite.flow.Roots.Root;
import java.util.ArrayList;
import java.util.List;

/**
 * Records how each Hunch array of a body is treated and how many squashes it has caused, for the
 * body's reports. It keeps the arrays' names, and no reference to the arrays.
 */
public final class ArrayHistory {
  private final AccessProfiles accessProfiles;

  /** Replaced by the caller of any run; volatile. */
  private volatile List<ArrayNote> latest = List.of();

  ArrayHistory(AccessProfiles accessProfiles) {
    this.accessProfiles = accessProfiles;
  }

  List<ArrayNote> latest() {
    return latest;
  }

  /** Called after a run that speculated. */
  public void update(Preparation preparation, Object body) {
    List<ArrayNote> earlier = latest.isEmpty() ? locate(preparation, body) : latest;
    List<ArrayNote> notes = new ArrayList<>(earlier.size());
    for (int ordinal = 0; ordinal < earlier.size(); ordinal++) {
      ArrayNote note = earlier.get(ordinal);
      notes.add(
          new ArrayNote(
              note.name(),
              treatment(accessProfiles.strategyOf(ordinal)),
              accessProfiles.squashesOf(ordinal),
              note.readAt(),
              note.writtenAt()));
    }
    latest = notes;
  }

  private static List<ArrayNote> locate(Preparation preparation, Object body) {
    List<ArrayNote> notes = new ArrayList<>();
    for (Root root : preparation.roots().hunchArraysOf(body)) {
      notes.add(
          new ArrayNote(
              root.name(),
              "",
              0,
              preparation.sites().placesOf(root, /* reads= */ true),
              preparation.sites().placesOf(root, /* reads= */ false)));
    }
    return notes;
  }

  private static String treatment(Strategy strategy) {
    return switch (strategy) {
      case READ_ONLY -> "read-only, read in place";
      case RARELY_WRITTEN -> "rarely written, read in place";
      case LOGGED -> "only written or reduced, logged";
      case SCATTERED -> "read and written, buffered by word";
      case DENSE -> "read and written, buffered by page";
    };
  }
}
