package dev.hunch.internal.rewrite.copy;

import dev.hunch.internal.rewrite.access.Origin;
import dev.hunch.internal.rewrite.copy.Expansion.Site;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses a form for each access in one method of a copy: bound, in line, or in a method apart. */
final class Accesses {
  /** The JIT inlines a hot method of up to this many bytes. */
  private static final int INLINED_BYTES = 325;

  /** More sites than this, each in a method of its own, exhaust the JIT's budget for inlining. */
  private static final int MAX_OUTLINED_SITES = 6;

  final Expansion whole;

  private final CopyClass home;
  private final BoundArrays bound;
  private final boolean inLine;
  private final boolean repeats;

  /** The access at which the arrays are bound; null for the start of the method. */
  private @Nullable Site binder;

  private Accesses(
      CopyClass home, Expansion whole, Operands parameters, boolean wantedInLine, boolean repeats) {
    this.repeats = repeats;
    this.home = home;
    this.whole = whole;
    this.bound = new BoundArrays(home, parameters);
    this.inLine = wantedInLine && whole.fitsInLine();
    if (inLine) {
      bound.addAll(whole.all().stream().flatMap(part -> part.sites.values().stream()).toList());
    }
  }

  /**
   * @param state the driver's last locals, which begin with the captured values and the {@code Tx}
   * @param repeats whether the driver runs the body more than once
   */
  static Accesses ofDriver(CopyClass home, MethodCode body, Operands state, boolean repeats) {
    Expansion whole = Expansion.of(body, home.copies.graph);
    if (repeats) {
      whole.takeInHelpers(home);
    }
    return new Accesses(home, whole, state, true, repeats);
  }

  /** A small helper without a loop is better left small enough to be inlined. */
  static Accesses ofHelper(CopyClass home, MethodCode helper) {
    Expansion whole = Expansion.of(helper, home.copies.graph);
    boolean large =
        helper.hasLoop()
            || whole.sites.size() > MAX_OUTLINED_SITES
            || helper.code().codeLength() > INLINED_BYTES;
    var accesses = new Accesses(home, whole, Operands.parametersOf(helper), large, false);
    // A handler could be reached with the arrays half bound.
    if (!helper.hasLoop()
        && !whole.sites.isEmpty()
        && helper.code().exceptionHandlers().isEmpty()) {
      // Such as the leaves of a recursion, which the other calls should not pay for.
      int first = Collections.min(whole.sites.keySet());
      if (!helper.jumpsInto(first, Collections.max(whole.sites.keySet()))) {
        accesses.binder = whole.sites.get(first);
      }
    }
    return accesses;
  }

  /** The first local after the parameters and the bindings. */
  int endSlot() {
    return bound.endSlot();
  }

  /** Writes what must precede them all, once the parameters are in their slots. */
  void emitEntry(CodeBuilder code) {
    if (binder == null) {
      bound.emit(code);
    } else {
      bound.emitUnbound(code);
    }
  }

  /** Writes what precedes, in each iteration of a driver, the body or a helper that it calls. */
  void emitBefore(CodeBuilder code, Expansion part) {
    if (repeats && whole.all().stream().anyMatch(Expansion::handsOnTx)) {
      List<Expansion> ahead =
          part.equals(whole)
              ? List.of(whole)
              : whole.helpers.containsValue(part) ? part.all() : List.of();
      bound.checkArenasAgain(
          code, ahead.stream().flatMap(each -> each.sites.values().stream()).toList());
    }
  }

  /**
   * @param firstSlot where the locals of the site's own method begin
   */
  @SuppressWarnings("ReferenceEquality") // Two sites may be alike in all but their place.
  void emit(CodeBuilder code, Site site, int firstSlot, int freeSlot) {
    if (site == binder) {
      bound.emit(code);
    }
    Accessor accessor = site.accessor();
    Operands operands = new Operands(accessor.staticType().parameterList(), freeSlot);
    BoundArray array = bound.of(site);
    if (array != null && !accessor.hasLayout()) {
      operands.storeAll(code);
      Origin index =
          site.index() instanceof Origin.SumWith(int local)
              ? new Origin.SumWith(firstSlot + local)
              : site.index();
      new BufferAccess(code, accessor, index, operands, array, operands.endSlot())
          .emit(home.outline(code, accessor));
    } else if (inLine && accessor.hasLayout()) {
      operands.storeAll(code);
      new SegmentAccess(code, accessor, operands, home, array).emit();
    } else {
      home.outline(code, accessor).run();
    }
  }
}
