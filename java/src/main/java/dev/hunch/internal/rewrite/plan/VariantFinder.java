package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Ownable;
import dev.hunch.internal.buffer.chunk.OwnedRange;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.footprint.Access;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds what the {@link Variant}s of a plan could cover. */
public final class VariantFinder {
  private VariantFinder() {}

  /** The groups that a copy could treat as read-only. */
  public static BitSet mayBeReadOnly(Plan plan) {
    BitSet found = new BitSet();
    BitSet excluded = new BitSet();
    for (Touch touch : plan.groups.touches) {
      Group group = plan.groups.of(touch);
      Group other = plan.groups.of(touch.writes ? touch.step.reads : touch.step.writes);
      found.set(group.number, group.isTracked());
      boolean isShared = other.isBuffered() && !other.equals(group);
      if (touch.step.place == null || isShared || isOfCollection(touch)) {
        excluded.set(group.number);
      }
    }
    found.andNot(excluded);
    return found;
  }

  private static boolean isOfCollection(Touch touch) {
    return !touch.shared.isEmpty()
        && touch.shared.getFirst().target().kind() == Access.Kind.COLLECTION;
  }

  /** The memory that threads could own. The list is empty if a partition would need validation. */
  static List<Ownable> ownables(Plan plan) {
    Map<Integer, List<Touch>> byObject = new TreeMap<>();
    for (Touch touch : plan.groups.touches) {
      Storage storage = plan.groups.of(touch).storage;
      if (storage != Storage.DIRECT && !needsNoLog(storage)) {
        byObject.putIfAbsent(plan.objectOf(touch), new ArrayList<>());
        Objects.requireNonNull(byObject.get(plan.objectOf(touch))).add(touch);
      }
    }
    List<Ownable> found = new ArrayList<>();
    for (Map.Entry<Integer, List<Touch>> entry : byObject.entrySet()) {
      boolean isRead = false;
      for (Touch touch : entry.getValue()) {
        isRead |= plan.groups.of(touch).isTracked();
      }
      Ownable ownable = ownableOf(entry.getKey(), entry.getValue(), isRead, plan);
      if (ownable != null) {
        found.add(ownable);
      } else if (isRead) {
        return List.of();
      }
    }
    return plan.footprint.defersEffects ? List.of() : List.copyOf(found);
  }

  /** Whether a plan writes nothing but cells of some arrays and segments that could be owned. */
  public static boolean writesOnlyOwnables(Plan plan) {
    BitSet owned = new BitSet();
    for (Ownable ownable : plan.ownables) {
      owned.set(ownable.fixed(), !ownable.isIndirect());
    }
    boolean only = !owned.isEmpty() && !plan.footprint.usesScratch;
    for (Touch touch : plan.groups.touches) {
      int object = plan.objectOf(touch);
      only &= !plan.groups.of(touch).isBuffered() || (object >= 0 && owned.get(object));
    }
    return only;
  }

  private static @Nullable Ownable ownableOf(
      int fixed, List<Touch> touches, boolean isRead, Plan plan) {
    Set<Ownable.Kind> kinds = new HashSet<>();
    Set<Field> fields = new LinkedHashSet<>();
    TreeSet<Integer> widths = new TreeSet<>();
    for (Touch touch : touches) {
      CellAccess cell = plan.groups.cellAt(touch.step);
      Ownable.Kind kind = cell == null || fixed == AccessSite.VARIES ? null : kindOf(cell, plan);
      if (cell == null || kind == null) {
        return null;
      }
      kinds.add(kind);
      widths.add(cell.width());
      Field field = cell.field();
      if (field != null && fields.add(field) && !field.trySetAccessible()) {
        return null;
      }
    }
    Ownable.Kind kind = kinds.iterator().next();
    return kinds.size() > 1
            || fields.size() > OwnedRange.MOST_FIELDS
            || (kind == Ownable.Kind.BYTES && widths.size() > 1)
            || isPartlyPrivate(fixed, plan)
        ? null
        : new Ownable(fixed, kind, widths.last(), List.copyOf(fields), isRead);
  }

  private static Ownable.@Nullable Kind kindOf(CellAccess cell, Plan plan) {
    boolean isIndirect = plan.originAt(cell.step()) != null;
    if (!cell.type().isPrimitive()) {
      return null;
    }
    return switch (cell.form()) {
      case ELEMENT -> isIndirect ? Ownable.Kind.ROWS : Ownable.Kind.ELEMENTS;
      case FIELD -> isIndirect ? Ownable.Kind.FIELDS : null;
      case AT_OFFSET, AT_INDEX, BY_HANDLE -> Ownable.Kind.BYTES;
      case HUNCH_ARRAY -> null;
    };
  }

  private static boolean needsNoLog(Storage storage) {
    return storage == Storage.CACHED || storage == Storage.PRIVATE || storage == Storage.COMBINED;
  }

  /** Whether part of a fixed object is kept outside the log, as a work array is. */
  private static boolean isPartlyPrivate(int fixed, Plan plan) {
    boolean any = false;
    for (Touch touch : plan.groups.touches) {
      Group group = plan.groups.of(touch);
      any |= group.fixed == fixed && needsNoLog(group.storage);
    }
    return any;
  }
}
