package dev.hunch.internal.rewrite.copy;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.memory.Regions;
import dev.hunch.internal.rewrite.emit.Operands;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An access through the segment: for a {@code TxSegment}, and for an array without a buffer. */
final class SegmentAccess extends AccessEmitter {
  /** About how many bytes of code a site takes. */
  static final int BYTES = 220;

  private static final long HUGE_INDEX = 1L << 59;

  private final CopyClass home;
  private final ClassDesc cell;
  private final ClassDesc layoutType;
  private final int regionSlot;

  /** Null for a site that finds its segment by itself. */
  private final @Nullable BoundArray bound;

  /** The slots after the operands are free. */
  SegmentAccess(
      CodeBuilder code,
      Accessor accessor,
      Operands operands,
      CopyClass home,
      @Nullable BoundArray bound) {
    super(code, accessor, operands);
    this.bound = bound;
    this.home = home;
    this.cell = accessor.cell().upperBound();
    this.layoutType = Names.LAYOUT.nested("Of" + accessor.cellName());
    this.regionSlot = operands.endSlot();
  }

  void emit() {
    emit(() -> code.with(accessor.call()));
  }

  @Override
  int viewSlot() {
    return bound != null ? bound.viewSlot() : regionSlot + 1;
  }

  @Override
  int freeSlot() {
    return regionSlot + 2;
  }

  @Override
  boolean readsThroughView() {
    return home.variant.speculates();
  }

  @Override
  void guard() {
    if (bound != null) {
      bound.guard(code, operands.slot(ARRAY), unusual);
      return;
    }
    findRegion();
    if (!accessor.reads() || readsThroughView()) {
      findView();
    }
    if (!accessor.hasLayout()) {
      refuseHugeIndex();
    }
    if (!accessor.hasLayout() && !accessor.reads()) {
      // A read-only segment refuses a write before it looks at the index; an array does so after.
      code.aload(regionSlot).getfield(Names.REGION, "readOnly", CD_boolean).ifne(unusual);
    }
  }

  private void findRegion() {
    code.aload(operands.slot(ARRAY)).ifnull(unusual).aload(operands.slot(TX)).ifnull(unusual);
    pushAttempt().getfield(Names.ATTEMPT, "owner", Names.THREAD);
    code.invokestatic(Names.THREAD, "currentThread", MethodTypeDesc.of(Names.THREAD));
    code.if_acmpne(unusual).aload(operands.slot(ARRAY));
    home.linker.invoke(code, Regions.GETTER, MethodTypeDesc.of(Names.REGION, CD_Object));
    code.astore(regionSlot);
  }

  private void findView() {
    Label found = code.newLabel();
    if (!home.variant.speculates()) {
      code.getstatic(Names.of(PlainView.class), "ANY", Names.VIEW).astore(viewSlot());
      pushSeats().ifnull(found);
    }
    pushSeats().aload(regionSlot).getfield(Names.REGION, "seat", CD_int);
    code.aaload().astore(viewSlot()).aload(viewSlot()).ifnull(unusual);
    code.aload(viewSlot()).getfield(Names.VIEW, "region", Names.REGION);
    code.aload(regionSlot).if_acmpne(unusual).labelBinding(found);
  }

  /**
   * Leaves the bounds check to the segment, as a second one slows tight loops by half. The segment
   * does not notice an index whose offset overflows; for an int index this test folds away.
   */
  private void refuseHugeIndex() {
    pushPosition();
    code.loadConstant(HUGE_INDEX).lcmp().ifgt(unusual);
    pushPosition();
    code.loadConstant(-HUGE_INDEX).lcmp().iflt(unusual);
  }

  @Override
  void access(boolean stores, Runnable pushValue) {
    pushSegment();
    if (accessor.hasLayout()) {
      pushLayout();
    } else {
      String suffix = accessor.width() == 1 ? "" : "_UNALIGNED";
      code.getstatic(Names.LAYOUT, "JAVA_" + accessor.cell().name() + suffix, layoutType);
    }
    pushPosition();
    if (stores) {
      pushValue.run();
      code.invokeinterface(
          Names.SEGMENT, methodFor("set"), MethodTypeDesc.of(CD_void, layoutType, CD_long, cell));
    } else {
      code.invokeinterface(
          Names.SEGMENT, methodFor("get"), MethodTypeDesc.of(cell, layoutType, CD_long));
    }
  }

  @Override
  void pushCheckedIndex() {
    pushPosition();
    code.aload(regionSlot).getfield(Names.REGION, "length", CD_long);
    code.invokestatic(
        Names.of(Objects.class), "checkIndex", MethodTypeDesc.of(CD_long, CD_long, CD_long));
  }

  private String methodFor(String verb) {
    return accessor.hasLayout() ? verb : verb + "AtIndex";
  }

  private CodeBuilder pushSegment() {
    if (bound != null) {
      return code.aload(bound.bufferSlot());
    }
    Label known = code.newLabel();
    code.aload(regionSlot).getfield(Names.REGION, "segment", Names.SEGMENT);
    pushClassOfTop().getstatic(Names.REGION, "NATIVE_CLASS", CD_Class);
    return code.if_acmpeq(known).nop().labelBinding(known);
  }

  private CodeBuilder pushSeats() {
    return pushAttempt().getfield(Names.ATTEMPT, "seats", Names.VIEW.arrayType());
  }

  private CodeBuilder pushAttempt() {
    return code.aload(operands.slot(TX)).checkcast(Names.ATTEMPT);
  }
}
