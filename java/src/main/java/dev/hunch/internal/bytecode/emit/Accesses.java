package dev.hunch.internal.bytecode.emit;

import dev.hunch.internal.bytecode.emit.Expansion.Site;
import dev.hunch.internal.bytecode.read.MethodCode;
import java.lang.classfile.CodeBuilder;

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

  private Accesses(CopyClass home, Expansion whole, int firstSlot, boolean wantedInLine) {
    this.home = home;
    this.whole = whole;
    this.bound = new BoundArrays(home, whole.method, firstSlot);
    this.inLine = wantedInLine && whole.fitsInLine();
    if (inLine) {
      whole.all().forEach(part -> part.sites.values().forEach(bound::add));
    }
  }

  /**
   * @param firstSlot the first local that the driver does not use itself
   * @param repeats whether the driver runs the body more than once
   */
  static Accesses ofDriver(CopyClass home, MethodCode body, int firstSlot, boolean repeats) {
    Expansion whole = Expansion.of(body, home.copies.graph);
    if (repeats) {
      whole.takeInHelpers(home);
    }
    return new Accesses(home, whole, firstSlot, true);
  }

  /** A small helper without a loop is better left small enough to be inlined. */
  static Accesses ofHelper(CopyClass home, MethodCode helper) {
    Expansion whole = Expansion.of(helper, home.copies.graph);
    boolean large =
        helper.hasLoop()
            || whole.sites.size() > MAX_OUTLINED_SITES
            || helper.code().codeLength() > INLINED_BYTES;
    return new Accesses(home, whole, helper.code().maxLocals(), large);
  }

  int endSlot() {
    return bound.endSlot();
  }

  /** Writes what must precede them all, once the parameters are in their slots. */
  void emitEntry(CodeBuilder code) {
    bound.emit(code);
  }

  void emit(CodeBuilder code, Site site, int freeSlot) {
    Accessor accessor = site.accessor();
    Operands operands = new Operands(accessor.staticType().parameterList(), freeSlot);
    BoundArray array = bound.of(site);
    if (array != null) {
      operands.storeAll(code);
      new BufferAccess(code, site, operands, array, operands.endSlot())
          .emit(() -> home.invokeOutlined(code, site));
    } else if (inLine && accessor.hasLayout()) {
      operands.storeAll(code);
      new SegmentAccess(code, accessor, operands, home).emit();
    } else {
      home.invokeOutlined(code, site);
    }
  }
}
