package dev.hunch.internal.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@link RunStats} that most calls do not need. Written by the calling thread alone.
 */
public final class RunDetails {
  /** Whether a worker's writes in place, in a range that it owned, were kept. */
  public boolean ownedRanges;

  /** Whether a chunk was kept that took rarely written memory to be read-only. */
  public boolean assumedReadOnly;

  /** Whether a chunk was kept while only the head took that memory to be read-only. */
  public boolean headAssumedReadOnly;

  /** Whether a chunk was kept with no write set, as no chunk was reading what the loop writes. */
  public boolean assumedWriteOnly;

  /** The forced protocol under which work that ran ahead was kept, or null. */
  public @Nullable String protocol;

  /** Whether chunks were buffered although {@code address-owner} is forced. */
  public boolean lackedRanges;

  /** What the forced protocol has counted, or null. */
  public @Nullable String protocolStatistics;

  /** Why validation used no vectors, although {@code hunch.simd=on}; or null. */
  public @Nullable String notVectorised;

  /** The body's arrays as of its last parallel run. */
  public List<ArrayNote> arrays = List.of();

  public long hardwareCommits;

  /** Why the loop did not try hardware, although {@code hunch.htm} asks for that; or null. */
  public @Nullable String notInHardware;

  final Map<String, Long> hardwareAborts = new LinkedHashMap<>();

  // How often each was met, by place.
  final Map<String, Long> barriers = new LinkedHashMap<>();
  final Map<String, Long> conflicts = new LinkedHashMap<>();

  RunDetails() {}

  public void addBarrier(String description) {
    barriers.put(description, barriers.getOrDefault(description, 0L) + 1);
  }

  public void addHardwareAborts(String cause, long count) {
    hardwareAborts.put(cause, hardwareAborts.getOrDefault(cause, 0L) + count);
  }

  public Map<String, Long> hardwareAborts() {
    return Collections.unmodifiableMap(hardwareAborts);
  }

  public void addConflict(String description) {
    conflicts.put(description, conflicts.getOrDefault(description, 0L) + 1);
  }
}
