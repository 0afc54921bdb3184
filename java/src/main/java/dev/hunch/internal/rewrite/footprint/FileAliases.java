package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.memory.Backing;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.footprint.Access.Kind;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a written file mapping that has a <i>twin</i>: another mapping of the same bytes at
 * another address (see {@link Backing}). All other checks and buffers identify a cell by its
 * address, and would treat the two as different memory.
 */
public final class FileAliases {
  private FileAliases() {}

  /**
   * Describes the first segment of {@code targets} that may be a twin of a written one, or null.
   */
  public static @Nullable String first(TargetNode written, List<TargetNode> targets) {
    Kind kind = written.target.kind();
    if (written.writes.isEmpty() || (kind != Kind.BYTES && kind != Kind.TRACKED)) {
      return null;
    }
    String found = null;
    for (int i = 0; found == null && i < targets.size(); i++) {
      found = targets.get(i).target.kind() == Kind.BYTES ? first(written, targets.get(i)) : null;
    }
    return found;
  }

  private static @Nullable String first(TargetNode written, TargetNode touched) {
    long pairs = 0;
    for (int member = 0; member < written.members.size(); member++) {
      if (written.members.get(member) instanceof MemorySegment segment) {
        Backing backing = written.backingOf(segment);
        pairs += backing.mayBeFile() ? touched.members.size() : 0;
        if (pairs > Dependences.MAX_SEGMENT_PAIRS) {
          return Limits.TOO_MANY_OBJECTS;
        }
        if (backing.mayBeFile() && hasTwinIn(touched, segment, backing)) {
          return "%s writes %s, which may be a mapped file that %s also holds, at another address"
              .formatted(
                  written.writes.getFirst().access().place(), written.target, touched.target);
        }
      }
    }
    return null;
  }

  private static boolean hasTwinIn(TargetNode node, MemorySegment segment, Backing backing) {
    for (int member = 0; member < node.members.size(); member++) {
      if (node.members.get(member) instanceof MemorySegment other
          && backing.mayAlias(segment, node.backingOf(other), other)) {
        return true;
      }
    }
    return false;
  }
}
