package dev.hunch.internal.rewrite.footprint;

import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds what paths and terms stand for in one round of one call. It belongs to one thread at a
 * time, and holds none of the user's objects between rounds.
 */
public final class Evaluator {
  final Set<Field> links;

  /** Whether an array of objects may change while the members that it held are in use. */
  final boolean mayReplaceElements;

  private final Map<Path, Members> byPath = new HashMap<>();
  private final Map<Term, TermNode> byTerm = new HashMap<>();

  /** The members and the nodes, each after those that it is made from, except round a cycle. */
  private final List<Object> all = new ArrayList<>();

  private @Nullable Object body;
  private @Nullable Object items;
  private long from;
  private int last;
  private @Nullable String failure;

  /**
   * @param links the fields that lead {@link Path#ANYWHERE}
   */
  public Evaluator(Set<Field> links, boolean mayReplaceElements) {
    this.mayReplaceElements = mayReplaceElements;
    this.links = links;
  }

  /** Starts a round of {@code count} iterations, the first of which has index {@code from}. */
  public void begin(Object newBody, @Nullable Object newItems, long newFrom, int count) {
    end();
    body = newBody;
    items = newItems;
    from = newFrom;
    last = count - 1;
  }

  /**
   * Finds everything now, and not on first use. The JIT then never sees a first use, and does not
   * spend a tenth of a second compiling that work into each place that could be one.
   */
  void findAll() {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i) instanceof Members members) {
        members.list();
      } else {
        ((TermNode) all.get(i)).compute();
      }
    }
  }

  public void end() {
    // By index, so that not even an iterator is allocated.
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i) instanceof Members members) {
        members.clear();
      } else {
        ((TermNode) all.get(i)).clear();
      }
    }
    body = null;
    items = null;
    failure = null;
  }

  public Members membersOf(Path path) {
    Members members = byPath.get(path);
    if (members == null) {
      members = new Members(this, path);
      byPath.put(path, members);
      all.add(members);
    }
    return members;
  }

  TermNode nodeOf(Term term) {
    TermNode node = byTerm.get(term);
    if (node == null) {
      node = new TermNode(this, term);
      byTerm.put(term, node);
      node.link();
      all.add(node);
    }
    return node;
  }

  /** Why some members of this round could not be found, or null. */
  public @Nullable String failure() {
    return failure;
  }

  void fail(String why) {
    failure = why;
  }

  @Nullable Object body() {
    return body;
  }

  @Nullable Object items() {
    return items;
  }

  long from() {
    return from;
  }

  int last() {
    return last;
  }

  /** Whether the index is too large for {@link Bounds} to follow. */
  boolean ignoresIndex() {
    return from <= -Bounds.HUGE || from >= Bounds.HUGE;
  }

  /** In elements or bytes. Any other object has one cell: the field in question. */
  public static long lengthOf(Object memory) {
    if (memory.getClass().isArray()) {
      return Array.getLength(memory);
    }
    if (memory instanceof MemorySegment segment) {
      return segment.byteSize();
    }
    return memory instanceof MemoryLayout layout ? layout.byteSize() : 1;
  }
}
