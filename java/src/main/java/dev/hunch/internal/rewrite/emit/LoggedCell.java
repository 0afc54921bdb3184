package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Sites.BITS_SLOT;
import static dev.hunch.internal.rewrite.emit.Sites.BUFFER_SLOT;
import static dev.hunch.internal.rewrite.emit.Sites.TARGET_SLOT;
import static dev.hunch.internal.rewrite.emit.Sites.WHERE_SLOT;
import static dev.hunch.internal.rewrite.emit.Types.SEGMENT;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Reduction;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the routines with which the head validates and replays the entries of one {@link
 * CellSite}.
 *
 * @param byIndex whether an entry gives its object as an index in the group's fixed array
 */
record LoggedCell(CellAccess cell, Group group, NestClass home, boolean byIndex) {
  boolean isRow() {
    return byIndex && cell.form() == CellAccess.Form.ELEMENT;
  }

  /** The type of a routine that takes the instruction's operands, any index, and the buffer. */
  MethodTypeDesc routineType(ClassDesc value) {
    List<ClassDesc> parameters = new ArrayList<>(cell.address());
    if (cell.stores()) {
      parameters.add(value);
    }
    if (byIndex) {
      parameters.add(CD_int);
    }
    return home.withBuffer(MethodTypeDesc.of(cell.stores() ? CD_void : value, parameters));
  }

  /** Pushes whether memory still holds what was read. */
  void emitTest(CodeBuilder code) {
    Label differs = code.newLabel();
    castTarget(code);
    load(code);
    if (cell.type().isPrimitive()) {
      Bits.encode(code, cell.type(), BUFFER_SLOT);
      code.lload(BITS_SLOT).lcmp().ifne(differs);
    } else {
      code.lload(BITS_SLOT);
      Bits.decode(code, Types.of(Object.class), BUFFER_SLOT);
      code.if_acmpne(differs);
    }
    code.iconst_1().ireturn().labelBinding(differs).iconst_0();
  }

  void emitStore(CodeBuilder code, @Nullable Reduction reduction) {
    castTarget(code);
    pushAddress(code);
    if (reduction == null) {
      code.lload(BITS_SLOT);
      Bits.decode(code, cell.type(), BUFFER_SLOT);
    } else {
      reduce(code, reduction, () -> load(code), BITS_SLOT);
    }
    if (cell.isInSegment()) {
      accessSegment(code, cell.kind(), true);
    } else if (cell.form() == CellAccess.Form.FIELD) {
      home.accessField(code, cell, true);
    } else {
      code.arrayStore(cell.kind());
    }
  }

  /** Emits a routine of the type {@link Sites#REDUCE}. */
  void emitReduce(CodeBuilder code, Reduction reduction) {
    reduce(code, reduction, () -> Bits.decode(code.lload(0), cell.type(), -1), 2);
    Bits.encode(code, cell.type(), -1);
  }

  /**
   * Applies a reduction with the body's own instructions, so that every conversion and rounding is
   * the same.
   */
  void reduce(CodeBuilder code, Reduction reduction, Runnable pushCell, int operand) {
    List<CodeElement> original = cell.place().method().elements();
    if (!reduction.cellIsLeft()) {
      Bits.decode(code.lload(operand), reduction.operand().upperBound(), -1);
    }
    pushCell.run();
    for (int widening : reduction.widenings()) {
      code.with(original.get(widening));
    }
    if (reduction.cellIsLeft()) {
      Bits.decode(code.lload(operand), reduction.operand().upperBound(), -1);
    }
    for (CodeElement element : original.subList(reduction.operator(), cell.place().position())) {
      if (element instanceof InvokeInstruction call) {
        code.invokestatic(Types.of(Math.class), call.name().stringValue(), call.typeSymbol());
      } else if (element instanceof Instruction && !(element instanceof StackInstruction)) {
        code.with(element);
      }
    }
  }

  private void castTarget(CodeBuilder code) {
    if (!cell.address().isEmpty()) {
      Sites.pushTarget(code, group);
      if (byIndex) {
        int shift = cell.form() == CellAccess.Form.ELEMENT ? Integer.SIZE : 0;
        code.checkcast(Types.of(Object[].class));
        code.lload(WHERE_SLOT).loadConstant(shift).lushr().l2i().aaload();
      }
      code.checkcast(cell.isInSegment() ? SEGMENT : cell.address().getFirst()).astore(TARGET_SLOT);
    }
  }

  private void pushAddress(CodeBuilder code) {
    if (cell.isInSegment()) {
      pushSegmentAddress(code, cell.kind());
    } else if (!cell.address().isEmpty()) {
      code.aload(TARGET_SLOT);
    }
    if (cell.form() == CellAccess.Form.ELEMENT) {
      code.lload(WHERE_SLOT).l2i();
    }
  }

  private void load(CodeBuilder code) {
    pushAddress(code);
    if (cell.isInSegment()) {
      accessSegment(code, cell.kind(), false);
    } else if (cell.form() == CellAccess.Form.FIELD) {
      home.accessField(code, cell, false);
    } else {
      code.arrayLoad(cell.kind());
    }
  }

  /**
   * Pushes the target segment, an unaligned layout and the offset. The copy has checked alignment.
   */
  static void pushSegmentAddress(CodeBuilder code, TypeKind kind) {
    String layout = "JAVA_" + kind.name() + (kind == TypeKind.BYTE ? "" : "_UNALIGNED");
    code.aload(TARGET_SLOT).getstatic(Types.of(ValueLayout.class), layout, layoutOf(kind));
    CellAddress.pushAddress(code.lload(WHERE_SLOT).aload(TARGET_SLOT)).lsub();
  }

  static void accessSegment(CodeBuilder code, TypeKind kind, boolean stores) {
    code.invokeinterface(
        SEGMENT,
        stores ? "set" : "get",
        stores
            ? MethodTypeDesc.of(CD_void, layoutOf(kind), CD_long, kind.upperBound())
            : MethodTypeDesc.of(kind.upperBound(), layoutOf(kind), CD_long));
  }

  private static ClassDesc layoutOf(TypeKind kind) {
    String name = kind.upperBound().displayName();
    return Types.of(ValueLayout.class).nested("Of" + kind.name().charAt(0) + name.substring(1));
  }
}
