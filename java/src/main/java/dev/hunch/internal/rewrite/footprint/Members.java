package dev.hunch.internal.rewrite.footprint;

import dev.hunch.TxHeap;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.footprint.Path.ElementAt;
import dev.hunch.internal.rewrite.footprint.Path.FieldOf;
import dev.hunch.internal.rewrite.footprint.Path.Inside;
import dev.hunch.internal.rewrite.footprint.Path.Root;
import dev.hunch.internal.rewrite.read.Lookups;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a {@link Path} leads to in one round, each with the iteration that reaches it.
 * They are found on first use, and dropped when the {@link Evaluator} ends the round.
 */
public final class Members {
  /** Stands for an iteration if any iteration may reach the object. */
  public static final int ANY = -1;

  private static final int MAX_SIZE = 1 << 22;

  /** A list that has grown past this is not kept for the next round. */
  private static final int KEPT_SIZE = 1 << 16;

  private final Evaluator evaluator;
  private final Path path;
  private final @Nullable Members parent;
  private final @Nullable TermNode index;
  private final Extent indices = new Extent();

  private @Nullable Object[] objects = new Object[1];
  private int[] owners = new int[1];
  private int size;

  /** If not null, the members are this array's elements from {@link #first} on, without a copy. */
  private @Nullable Object @Nullable [] source;

  private int first;
  private int firstOwner;
  private boolean found;
  private boolean hasNull;

  /** The objects that the search for {@link Path#ANYWHERE} has visited. */
  private @Nullable IdentityHashMap<Object, Object> seen;

  Members(Evaluator evaluator, Path path) {
    this.evaluator = evaluator;
    this.path = path;
    this.parent = path.parent() == null ? null : evaluator.membersOf(path.parent());
    this.index = path.step() instanceof ElementAt at ? evaluator.nodeOf(at.index()) : null;
  }

  /** The number of members. In each round, call it before the other methods. */
  public int size() {
    if (!found) {
      list();
    }
    return size;
  }

  void list() {
    // The index may depend on the length of a member, and so call this method again. The inner call
    // then lists the members for any index. The flag is set only afterwards, so that the inner call
    // never sees a list that is marked as found but still empty.
    if (!found && parent != null) {
      var _ = parent.size();
      if (index != null) {
        var _ = index.bounds();
      }
    }
    if (found) {
      return;
    }
    found = true;
    try {
      find();
    } catch (ConcurrentModificationException
        | IndexOutOfBoundsException
        | NoSuchElementException raced) {
      evaluator.fail(Limits.CHANGING);
    } catch (OutOfMemoryError full) {
      evaluator.fail(Limits.TOO_MANY_OBJECTS);
    }
  }

  public Object get(int member) {
    return Objects.requireNonNull(source != null ? source[first + member] : objects[member]);
  }

  /** A copy of the members, and their offset in the array that held them, if one did. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Snapshot(Object[] objects, int first) {}

  Snapshot snapshot() {
    @Nullable Object[] own = source != null ? source : objects;
    return new Snapshot(Arrays.copyOfRange(own, first, first + size(), Object[].class), first);
  }

  /** True only if every member is in a snapshot. Each is looked for only at its own position. */
  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  boolean areAllIn(Snapshot earlier) {
    @Nullable Object[] own = source != null ? source : objects;
    Object[] others = earlier.objects();
    int shift = first - earlier.first();
    if (shift < 0 || shift + size > others.length) {
      return false;
    }
    for (int member = 0; member < size; member++) {
      if (own[first + member] != others[shift + member]) {
        return false;
      }
    }
    return true;
  }

  /** The one iteration of the round that reaches a member this way, or {@link #ANY}. */
  public int ownerOf(int member) {
    return source == null ? owners[member] : firstOwner == ANY ? ANY : firstOwner + member;
  }

  /** Whether the path may lead to null, or to an object that is not a {@code type}. */
  boolean mayFailAs(Class<?> type) {
    for (int member = 0; member < size(); member++) {
      if (!type.isInstance(get(member))) {
        return true;
      }
    }
    return hasNull;
  }

  void clear() {
    if (source != null) {
      source = null;
      first = 0;
    } else if (size > KEPT_SIZE) {
      objects = new Object[1];
      owners = new int[1];
      seen = null;
    } else {
      if (seen != null && found) {
        seen.clear();
      }
      Arrays.fill(objects, 0, size, null);
    }
    size = 0;
    found = false;
    hasNull = false;
  }

  private void find() {
    if (parent == null) {
      findRoot();
      return;
    }
    int parents = parent.size();
    if (index != null) {
      indices.set(index.bounds(), index.bounds(), 1);
    }
    for (int member = 0; member < parents; member++) {
      Object holder = parent.get(member);
      int owner = parent.ownerOf(member);
      if (path.step() instanceof FieldOf step) {
        addField(holder, step.field(), owner);
      } else if (index != null) {
        boolean isUsedDirectly =
            parents == 1 && owner == ANY && holder instanceof Object[] array && useDirectly(array);
        if (!isUsedDirectly && (holder instanceof Object[] || isList(holder))) {
          addElements(holder, owner);
        }
      } else if (path.step() == Inside.COLLECTION) {
        addContents(holder, owner);
      } else if (path.step() == Inside.KEYS) {
        addKeys(holder, owner);
      } else {
        addSegment(holder instanceof TxHeap heap ? heap.memory() : holder, owner);
      }
    }
  }

  private void findRoot() {
    switch ((Root) path.step()) {
      case BODY -> add(evaluator.body(), ANY);
      case ITEMS -> add(evaluator.items(), ANY);
      case STATICS -> add(Root.STATICS, ANY);
      case ANYWHERE -> findAllLinked();
    }
  }

  private void findAllLinked() {
    if (seen == null) {
      seen = new IdentityHashMap<>();
    }
    hasNull = true;
    add(evaluator.body(), ANY);
    add(evaluator.items(), ANY);
    add(Root.STATICS, ANY);
    // The list is its own queue: the objects from `kept` to `next` are duplicates.
    int kept = 0;
    for (int next = 0; next < size; next++) {
      Object holder = get(next);
      objects[next] = null;
      if (seen.put(holder, holder) == null) {
        objects[kept++] = holder;
        addAllIn(holder);
      }
    }
    size = kept;
  }

  private void addAllIn(Object holder) {
    if (holder instanceof Object[] array) {
      for (Object element : array) {
        add(element, ANY);
      }
    }
    addContents(holder, ANY);
    addKeys(holder, ANY);
    for (Field field : evaluator.links) {
      addField(holder, field, ANY);
    }
  }

  private void addField(Object holder, Field field, int owner) {
    if (Fields.belongsTo(field, holder)) {
      try {
        add(field.get(holder), owner);
      } catch (IllegalAccessException closed) {
        evaluator.fail(Lookups.whyClosed(field.getDeclaringClass()));
      } catch (InternalError wrapper) {
        throw Fields.unwrapped(wrapper);
      }
    }
  }

  /** Tries to use a range of an array as the members, without a copy. Returns whether it could. */
  private boolean useDirectly(@Nullable Object[] array) {
    long end = indices.end(0, evaluator.last(), array.length);
    int start = (int) Math.clamp(indices.start(0, evaluator.last()), 0, Math.max(0, end));
    boolean isOwned = indices.keepsIterationsApart();
    if (evaluator.mayReplaceElements
        || (isOwned && !indices.isOneByOne())
        || end - start > MAX_SIZE) {
      return false;
    }
    for (int at = start; at < end; at++) {
      if (array[at] == null) {
        return false;
      }
    }
    source = array;
    first = start;
    firstOwner = isOwned ? (int) indices.iterationAt(start) : ANY;
    size = (int) Math.max(0, end - start);
    return true;
  }

  private void addElements(Object array, int owner) {
    int last = evaluator.last();
    if (owner != ANY) {
      addElements(array, owner, owner, owner);
    } else if (indices.keepsIterationsApart()) {
      for (int iteration = 0; iteration <= last; iteration++) {
        addElements(array, iteration, iteration, iteration);
      }
    } else {
      addElements(array, 0, last, ANY);
    }
  }

  private void addElements(Object array, int from, int to, int owner) {
    int length = array instanceof List<?> list ? list.size() : Array.getLength(array);
    long end = indices.end(from, to, length);
    for (int at = (int) Math.min(end, indices.start(from, to)); at < end; at++) {
      add(array instanceof List<?> list ? list.get(at) : ((@Nullable Object[]) array)[at], owner);
    }
  }

  private static boolean isList(Object holder) {
    return holder instanceof List && ReadOnlyCollections.includes(holder.getClass());
  }

  private void addContents(Object holder, int owner) {
    if (ReadOnlyCollections.includes(holder.getClass())) {
      for (Object element :
          holder instanceof Map<?, ?> map ? map.values() : (Collection<?>) holder) {
        add(element, owner);
      }
    }
  }

  private void addKeys(Object holder, int owner) {
    if (holder instanceof Map<?, ?> map && ReadOnlyCollections.includes(map.getClass())) {
      for (Object key : map.keySet()) {
        add(key, owner);
      }
    }
  }

  private void addSegment(Object holder, int owner) {
    if (HunchArrays.isHolder(holder.getClass())) {
      add(HunchArrays.of(holder).segment, owner);
    }
  }

  private void add(@Nullable Object object, int owner) {
    if (object == null) {
      hasNull = true;
      return;
    }
    if (size == MAX_SIZE) {
      evaluator.fail(Limits.TOO_MANY_OBJECTS);
      return;
    }
    if (size == objects.length) {
      int[] moreOwners = Arrays.copyOf(owners, 2 * size);
      objects = Arrays.copyOf(objects, 2 * size);
      owners = moreOwners;
    }
    objects[size] = object;
    owners[size++] = owner;
  }
}
