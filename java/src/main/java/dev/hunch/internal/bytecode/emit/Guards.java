package dev.hunch.internal.bytecode.emit;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;

import dev.hunch.internal.memory.Regions;
import dev.hunch.internal.memory.SegmentClasses;
import dev.hunch.internal.tx.LoggedView;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.MethodTypeDesc;

/**
 * Writes the way from an array and a {@code Tx}, both in locals, to the region and the view.
 *
 * @param regionSlot where the region goes; the view goes in the next slot
 * @param unusual where to jump for a null, a {@code Tx} of another thread, or a view not yet made
 */
record Guards(
    CodeBuilder code, Linker linker, int arraySlot, int txSlot, int regionSlot, Label unusual) {

  int viewSlot() {
    return regionSlot + 1;
  }

  void findRegion() {
    code.aload(arraySlot).ifnull(unusual).aload(txSlot).ifnull(unusual);
    loadAttempt().getfield(Names.ATTEMPT, "owner", Names.THREAD);
    code.invokestatic(Names.THREAD, "currentThread", MethodTypeDesc.of(Names.THREAD));
    code.if_acmpne(unusual).aload(arraySlot);
    linker.invoke(code, Regions.GETTER, MethodTypeDesc.of(Names.REGION, CD_Object));
    code.astore(regionSlot);
  }

  void findView() {
    loadAttempt().getfield(Names.ATTEMPT, "seats", Names.VIEW.arrayType());
    code.aload(regionSlot).getfield(Names.REGION, "seat", CD_int).aaload().astore(viewSlot());
    code.aload(viewSlot()).ifnull(unusual);
    code.aload(viewSlot()).getfield(Names.VIEW, "region", Names.REGION);
    code.aload(regionSlot).if_acmpne(unusual);
  }

  /**
   * Pushes the segment, and asks whether it has one of its likely classes, to no effect but on the
   * JIT. That would guess the class by itself, but stops guessing in a method that inlines several
   * accesses once the JDK's shared code has seen a few guesses fail, and then hoists nothing.
   *
   * @param likely names of constants in {@link SegmentClasses}
   */
  CodeBuilder loadSegment(String... likely) {
    code.aload(regionSlot).getfield(Names.REGION, "segment", Names.SEGMENT);
    Label known = code.newLabel();
    for (String name : likely) {
      loadClassOfTop().getstatic(Names.of(SegmentClasses.class), name, CD_Class).if_acmpeq(known);
    }
    return code.nop().labelBinding(known);
  }

  /** Pushes the view, and in the same way asks whether it is a log. */
  void loadViewForWrite() {
    Label known = code.newLabel();
    code.aload(viewSlot());
    loadClassOfTop().ldc(Names.of(LoggedView.class)).if_acmpeq(known).nop().labelBinding(known);
  }

  private CodeBuilder loadClassOfTop() {
    return code.dup().invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
  }

  private CodeBuilder loadAttempt() {
    return code.aload(txSlot).checkcast(Names.ATTEMPT);
  }
}
