package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Fresh;
import dev.hunch.internal.rewrite.analyse.Source.Other;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Path.ElementAt;
import dev.hunch.internal.rewrite.footprint.Path.FieldOf;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Forget;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Lookups;
import java.lang.classfile.TypeKind;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Interprets loads and stores. An access of a shared object is recorded as an {@link Access}. An
 * access of an object that the iteration has made is not, but the references that are stored in
 * such an object are remembered, so that a shared object is still known to be shared when it is
 * loaded again.
 */
final class Heap {
  /** The key of the elements of an array or a collection. */
  private static final Object ELEMENTS = new Object();

  /** The reference fields that the body reads from shared objects. */
  final Set<Field> links = new LinkedHashSet<>();

  /** Whether the body reads a collection that may be backed by the user's array. */
  boolean readsViewOfArray;

  /** The references that the body stores in shared objects, and the last place where it does. */
  private Value published = Value.NONE;

  private @Nullable Site publisher;

  private record Cell(Source owner, Object key) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Cell that && owner.equals(that.owner) && key.equals(that.key);
    }

    @Override
    public int hashCode() {
      return Objects.hash(owner, key);
    }
  }

  private final boolean mayWriteShared;
  private final Set<Target> changing;
  private final Map<Cell, Value> cells = new HashMap<>();
  private final Set<Cell> read = new HashSet<>();
  private boolean changedAfterRead;
  private boolean reliesOnLinks;

  Heap(boolean mayWriteShared, Set<Target> changing) {
    this.changing = changing;
    this.mayWriteShared = mayWriteShared;
  }

  /**
   * Ends a pass, and returns whether a load in it missed a later store, so that another is needed.
   */
  boolean hasChanged() {
    boolean changed = changedAfterRead;
    changedAfterRead = false;
    reliesOnLinks = false;
    read.clear();
    return changed;
  }

  Value make(Class<?> type, Site site) {
    site.mayThrow();
    site.allocates("makes an object");
    return KnownMethods.isValue(type) ? Value.IMMUTABLE : Value.of(new Fresh(site.place(), type));
  }

  Value makeArray(Value elements, Site site) {
    Value array = make(Object[].class, site);
    putElements(array, elements);
    return array;
  }

  void raise(Value exception, Site site) {
    site.mayThrow();
    put(Other.THROWN, Other.THROWN, exception);
  }

  Value caught() {
    return get(Other.THROWN, Other.THROWN).or(Value.of(Other.THROWN));
  }

  /** What the iteration may have stored under a key in an object of its own. */
  Value get(Source owner, Object key) {
    Cell cell = new Cell(owner, key);
    read.add(cell);
    return cells.getOrDefault(cell, Value.NONE);
  }

  void put(Source owner, Object key, Value stored) {
    Cell cell = new Cell(owner, key);
    Value before = cells.getOrDefault(cell, Value.NONE);
    Value after = before.or(stored.without(Forget.COUNTERS));
    cells.put(cell, after);
    changedAfterRead |= read.contains(cell) && !after.equals(before);
  }

  Value elementsOf(Source own) {
    return get(own, ELEMENTS);
  }

  void putElements(Value own, Value stored) {
    for (Source source : own.sources()) {
      put(source, ELEMENTS, stored);
    }
  }

  /** Records an access of the elements of an array, or a segment, that the iteration has made. */
  void touchElements(Source own, boolean writes, Site site) {
    touch(own, ELEMENTS, writes, site);
  }

  private static void touch(Source own, Object key, boolean writes, Site site) {
    site.mayThrow();
    if (own instanceof Fresh) {
      site.touch(writes).own.add(new Cell(own, key));
    }
  }

  private boolean changes(Target target) {
    return !changing.isEmpty() && changing.contains(target.withAnyIndex());
  }

  /**
   * The value loaded from a reference cell that the loop may write. It may be any linked object, or
   * an object that this iteration or an earlier one has made.
   */
  private Value changedReference(Object key) {
    return Value.of(Value.ANYWHERE).or(get(Other.PUBLISHED, key));
  }

  /** Interprets a cast. The result omits the iteration's own objects that would fail it. */
  Value cast(Value reference, Class<?> type, Site site) {
    site.use(reference, type);
    // Such an object then needs no guard, which a block could not rely on.
    if (!mayWriteShared && KnownMethods.isFinalValue(type)) {
      return Value.IMMUTABLE.or(Value.NULL);
    }
    Set<Source> passing = new LinkedHashSet<>();
    for (Source source : reference.sources()) {
      if (!(source instanceof Fresh fresh)
          || !ClassFiles.isUserClass(fresh.type())
          || type.isAssignableFrom(fresh.type())) {
        passing.add(source);
      }
    }
    return new Value(Range.ANY_LONG, passing);
  }

  Value lengthOf(Value array, Site site) {
    site.use(array, Object.class);
    Path path = array.onlyPath();
    return Value.of(
        path == null || path.equals(Path.ANYWHERE)
            ? new Range(0, Integer.MAX_VALUE)
            : new Term.Input(path, true));
  }

  Value loadElement(Value array, Term index, TypeKind kind, Site site) {
    Value references = loadElements(array, CellRange.at(index), kind, site);
    Path path = array.onlyPath();
    if (path != null
        && (kind == TypeKind.INT || kind == TypeKind.LONG)
        && !changes(elementsAt(path, kind))) {
      return numberAt(path.then(new ElementAt(index)), kind);
    }
    return kind == TypeKind.REFERENCE ? references : Value.any(kind);
  }

  /**
   * Reads a range of an array, and returns the references that may be in it.
   *
   * @param kind the type of the elements; {@code VOID} if it is not known
   */
  Value loadElements(Value array, CellRange range, TypeKind kind, Site site) {
    Value loaded = Value.NONE;
    for (Source source : array.sources()) {
      if (source instanceof Shared(Path path)) {
        Target target = elementsAt(path, kind);
        site.access(target, range, false, null);
        Path element = path.then(new ElementAt(range.width() == 1 ? range.first() : Range.ANY_INT));
        loaded = loaded.or(changes(target) ? changedReference(ELEMENTS) : Value.at(element));
      } else {
        touchElements(source, false, site);
        loaded = loaded.or(elementsOf(source)).or(Value.NULL);
      }
    }
    return loaded;
  }

  void storeElements(Value array, CellRange range, TypeKind kind, Value stored, Site site) {
    boolean references = kind == TypeKind.REFERENCE || kind == TypeKind.VOID;
    for (Source source : array.sources()) {
      if (source instanceof Shared(Path path)) {
        write(elementsAt(path, kind), range, null, site);
        if (references) {
          publish(ELEMENTS, stored, site);
          site.mayThrow();
        }
      } else {
        touchElements(source, true, site);
        if (references) {
          put(source, ELEMENTS, stored);
        }
      }
    }
  }

  /**
   * Reads a field, and returns its possible values.
   *
   * @param name the field's name in the source code
   */
  Value loadField(Value owner, Field field, String name, Site site) {
    TypeKind kind = TypeKind.from(field.getType());
    boolean isFinal = Modifier.isFinal(field.getModifiers());
    boolean readable = field.trySetAccessible();
    if (readable
        && isFinal
        && kind == TypeKind.BOOLEAN
        && Modifier.isStatic(field.getModifiers())) {
      return Value.of(Term.of(Boolean.TRUE.equals(constantIn(field)) ? 1 : 0));
    }
    Value loaded = Value.NONE;
    for (Source source : owner.sources()) {
      if (source instanceof Shared(Path path)) {
        Target target = fieldAt(path, field);
        if (isFinal) {
          site.use(Value.of(source), target.type());
        } else {
          site.access(target, CellRange.FIELD, false, null);
        }
        if (kind == TypeKind.REFERENCE) {
          changedAfterRead |= links.add(field) && reliesOnLinks;
          Path held = path.then(new FieldOf(field, name));
          loaded = loaded.or(changes(target) ? changedReference(field) : Value.at(held));
        }
      } else {
        touchField(owner, source, field, false, site);
        loaded = loaded.or(get(source, field)).or(Value.NULL);
      }
    }
    Path path = owner.onlyPath();
    if (path != null
        && (kind == TypeKind.INT || kind == TypeKind.LONG)
        && !changes(fieldAt(path, field))) {
      return numberAt(path.then(new FieldOf(field, name)), kind);
    }
    return kind == TypeKind.REFERENCE ? loaded : Value.any(kind);
  }

  /** Notes that a finding depends on the current {@link #links}, so a new link needs a new pass. */
  void relyOnLinks() {
    reliesOnLinks = true;
  }

  void storeField(Value owner, Field field, Value stored, Site site) {
    for (Source source : owner.sources()) {
      if (source instanceof Shared(Path path)) {
        write(fieldAt(path, field), CellRange.FIELD, null, site);
        if (!field.getType().isPrimitive()) {
          publish(field, stored, site);
        }
        if (!field.trySetAccessible()) {
          site.barrier(
              "writes a field that cannot be saved: "
                  + Lookups.whyClosed(field.getDeclaringClass()));
        }
      } else {
        touchField(owner, source, field, true, site);
        put(source, field, stored);
      }
    }
  }

  /**
   * Records a field access of a new object. One in a constructor cannot be buffered, so is left
   * out.
   */
  private static void touchField(Value owner, Source own, Field field, boolean writes, Site site) {
    if (owner.isUnderConstruction() || Modifier.isFinal(field.getModifiers())) {
      site.mayThrow();
    } else {
      touch(own, field, writes, site);
    }
  }

  /** Records a reference that goes into a shared list, which the loop does not read. */
  void publish(Value reference, Site site) {
    published = published.or(reference.without(Forget.ALL));
    publisher = site;
  }

  private void publish(Object key, Value reference, Site site) {
    put(Other.PUBLISHED, key, reference.without(Forget.ALL));
    publish(reference, site);
  }

  /**
   * After the analysis: why the references that the body stores keep it from running ahead, or
   * null.
   */
  @Nullable String checkPublished(Footprint whole) {
    if (publisher == null) {
      return null;
    }
    Site site = new Site(new Step(publisher.place()), whole);
    if (readsViewOfArray) {
      site.barrier("stores a reference, and the body reads a list that is a view of an array");
    }
    List<Source> reached = new ArrayList<>(published.sources());
    for (int next = 0; next < reached.size(); next++) {
      Source source = reached.get(next);
      if (source == Other.TX) {
        site.barrier("may store its Tx, which no other iteration could use");
      }
      if (source == Other.THROWN
          || (source instanceof Fresh fresh && Throwable.class.isAssignableFrom(fresh.type()))) {
        site.barrier("may store an exception, whose stack trace would show its thread");
      }
      for (Map.Entry<Cell, Value> cell : cells.entrySet()) {
        if (cell.getKey().owner().equals(source)) {
          cell.getValue().sources().stream()
              .filter(held -> !reached.contains(held))
              .forEach(reached::add);
        }
      }
    }
    return site.step().barrier;
  }

  /** Records a direct write of shared memory. A body that runs through views cannot undo one. */
  void write(Target target, CellRange range, @Nullable Path layout, Site site) {
    if (mayWriteShared) {
      site.access(target, range, true, layout);
    } else {
      site.step().directStore =
          site.needsCopy("stores to " + target + ", which is captured or static");
    }
  }

  /** The value of a static field of a class that is initialised. */
  static @Nullable Object constantIn(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException closed) {
      return null;
    }
  }

  private static Value numberAt(Path path, TypeKind kind) {
    return path.isSingle() ? Value.of(new Term.Input(path, false)) : Value.any(kind);
  }

  private static Target fieldAt(Path path, Field field) {
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    return new Target(
        path, Kind.FIELD, isStatic ? Path.Root.class : field.getDeclaringClass(), field);
  }

  private static Target elementsAt(Path path, TypeKind kind) {
    Class<?> type =
        switch (kind) {
          case DOUBLE -> double[].class;
          case FLOAT -> float[].class;
          case LONG -> long[].class;
          case INT -> int[].class;
          case SHORT -> short[].class;
          case CHAR -> char[].class;
          case REFERENCE -> Object[].class;
          // One instruction serves bytes and booleans. Every array is Cloneable.
          default -> Cloneable.class;
        };
    return new Target(path, Kind.ELEMENTS, type, null);
  }
}
