package dev.hunch.internal.rewrite.copy;

import static java.lang.constant.ConstantDescs.CD_int;

import dev.hunch.internal.rewrite.access.Origin;
import dev.hunch.internal.rewrite.emit.Operands;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;

/**
 * An access to an array through a {@link BoundArray}. Its guards mostly fold away, which leaves
 * what a Java array costs and a check of the arena.
 */
final class BufferAccess extends AccessEmitter {
  /** About how many bytes of code a site takes. */
  static final int BYTES = 150;

  private final BoundArray bound;
  private final Origin index;
  private final int freeSlot;
  private final ClassDesc cell;

  /**
   * @param index where the index comes from, in this method's slots
   */
  BufferAccess(
      CodeBuilder code,
      Accessor accessor,
      Origin index,
      Operands operands,
      BoundArray bound,
      int freeSlot) {
    super(code, accessor, operands);
    this.index = index;
    this.bound = bound;
    this.freeSlot = freeSlot;
    this.cell = accessor.cell().upperBound();
  }

  /** A site that binds its array by itself. The slots after the operands are free. */
  static BufferAccess binding(
      CodeBuilder code, Accessor accessor, Operands operands, Variant variant) {
    var bound = new BoundArray(accessor, variant, operands.endSlot(), true);
    var access =
        new BufferAccess(code, accessor, Origin.Other.UNKNOWN, operands, bound, bound.endSlot());
    bound.bind(code, operands.slot(ARRAY), operands.slot(TX), access.unusual);
    return access;
  }

  @Override
  int viewSlot() {
    return bound.viewSlot();
  }

  @Override
  int freeSlot() {
    return freeSlot;
  }

  @Override
  boolean readsThroughView() {
    return bound.variant() == Variant.BUFFERED;
  }

  @Override
  void guard() {
    bound.guard(code, operands.slot(ARRAY), unusual);
    refuseLongIndex();
  }

  /**
   * In {@code base + i}, the JIT takes the checks out of a loop over {@code i} only if the sum is
   * one of ints. It is exact for a base from 0 to 2³¹ - 1, or else wraps to a negative index.
   */
  private void refuseLongIndex() {
    switch (index) {
      case Origin.WidenedInt _ -> {}
      case Origin.SumWith(int local) ->
          pushBase(local).loadConstant(Integer.SIZE - 1).lushr().lconst_0().lcmp().ifne(unusual);
      default -> {
        pushPosition();
        code.dup2().l2i().i2l().lcmp().ifne(unusual);
      }
    }
  }

  private CodeBuilder pushBase(int local) {
    pushPosition();
    return code.iload(local).i2l().lsub();
  }

  private void pushIndex() {
    if (index instanceof Origin.SumWith(int local)) {
      pushBase(local).l2i().iload(local).iadd();
    } else {
      pushPosition();
      code.l2i();
    }
  }

  @Override
  void access(boolean stores, Runnable pushValue) {
    Label done = code.newLabel();
    if (bound.hasJavaArray()) {
      Label buffered = code.newLabel();
      code.aload(bound.javaArraySlot()).ifnull(buffered).aload(bound.javaArraySlot());
      pushIndex();
      if (stores) {
        pushValue.run();
        code.arrayStore(accessor.cell());
      } else {
        code.arrayLoad(accessor.cell());
      }
      code.goto_(done).labelBinding(buffered);
    }
    ClassDesc buffer = bound.bufferType();
    code.aload(bound.bufferSlot());
    pushIndex();
    if (stores) {
      pushValue.run();
      code.invokevirtual(buffer, "put", MethodTypeDesc.of(buffer, CD_int, cell)).pop();
    } else {
      code.invokevirtual(buffer, "get", MethodTypeDesc.of(cell, CD_int));
    }
    code.labelBinding(done);
  }

  @Override
  void pushCheckedIndex() {
    pushIndex();
    code.aload(bound.bufferSlot());
    code.invokevirtual(bound.bufferType(), "limit", MethodTypeDesc.of(CD_int));
    code.invokestatic(
        Names.of(Objects.class), "checkIndex", MethodTypeDesc.of(CD_int, CD_int, CD_int));
    code.i2l();
  }
}
