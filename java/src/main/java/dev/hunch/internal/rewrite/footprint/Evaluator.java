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
 * Evaluates paths to objects, and terms to ranges, for one round of one call. One thread uses it at
 * a time. It holds none of the user's objects between rounds.
 */
public final class Evaluator {
  final Set<Field> links;

  /** Whether an array of objects may change while the members that it held are in use. */
  final boolean mayReplaceElements;

  private final Map<Path, Members> byPath = new HashMap<>();
  private final Map<Term, TermNode> byTerm = new HashMap<>();

  /**
   * Every {@link Members} and {@link TermNode}, each after those it depends on, except in a cycle.
   */
  private final List<Object> all = new ArrayList<>();

  private @Nullable Object body;
  private @Nullable Object items;
  private long from;
  private int last;
  private @Nullable String failure;

  /**
   * Creates an evaluator with no paths or terms.
   *
   * @param links the fields through which {@link Path#ANYWHERE} is searched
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
   * Evaluates every path and term eagerly. The JIT then never sees a lazy evaluation, and does not
   * spend a tenth of a second inlining that code at every use.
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

  /** Whether the loop's index is too large for {@link Bounds} to track. */
  boolean ignoresIndex() {
    return from <= -Bounds.HUGE || from >= Bounds.HUGE;
  }

  /** The length of an array in elements, or of a segment or layout in bytes; otherwise 1. */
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
