package dev.hunch.internal.rewrite.analyse;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.rewrite.footprint.Segments;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Locale;
import java.util.Objects;

/**
 * Models an accessor of a Hunch array or a {@code TxSegment} as plain code on its segment. The
 * model throws wherever the accessor does. The exception may differ, since a copy's exceptions
 * never reach the user.
 */
public final class AccessorModel extends Model {
  private static final ClassDesc SEGMENT = describe(MemorySegment.class);
  private static final ClassDesc LAYOUT = describe(ValueLayout.class);

  /** The index of the first parameter after the array and any {@code Tx}. */
  private final int first;

  /** The type of an array's cells; {@code VOID} for a {@code TxSegment}. */
  private final TypeKind cell;

  private int segment;

  AccessorModel(Invocation call) {
    super(call);
    String owner = call.owner().getSimpleName();
    this.first = call.takesTx() ? 2 : 1;
    this.cell =
        owner.endsWith("Array")
            ? TypeKind.valueOf(owner.replace("Array", "").toUpperCase(Locale.ROOT))
            : TypeKind.VOID;
  }

  /** Whether this class can model a call on a Hunch array. */
  static boolean serves(Invocation call) {
    return call.takesTx() || call.name().equals("fill") || call.name().matches("copy(To|From)");
  }

  @Override
  protected void emit(CodeBuilder code) {
    if (first == 2) {
      support(code.aload(1), "requireTx", CD_void, TX);
    }
    segment = code.allocateLocal(TypeKind.REFERENCE);
    support(code.aload(0), "segmentOf", SEGMENT, CD_Object).astore(segment);
    if (cell == TypeKind.VOID) {
      pushParameters(code.aload(segment), first);
      code.invokeinterface(SEGMENT, name, type.dropParameterTypes(0, first));
    } else if (name.equals("fill")) {
      emitFill(code);
    } else {
      int index = code.parameterSlot(first);
      support(code.lload(index), "requireIndex", CD_void, CD_long);
      switch (name) {
        case "get" -> load(code, index);
        case "set" -> store(pushOperand(pushCell(code, index)));
        case "copyTo", "copyFrom" -> emitCopy(code, index);
        default -> emitReduction(code, index);
      }
    }
    code.return_(TypeKind.from(type.returnType()));
  }

  private void emitReduction(CodeBuilder code, int index) {
    TypeKind kind = TypeKind.from(type.parameterList().getLast());
    load(pushCell(code, index), index);
    emitOperator(pushOperand(code.conversion(cell, kind)), name, kind);
    store(code.conversion(kind, cell));
  }

  /** Combines the two values on the stack as the reduction of this name does. */
  public static void emitOperator(CodeBuilder code, String reduction, TypeKind kind) {
    ClassDesc operand = kind.upperBound();
    if (reduction.equals("min") || reduction.equals("max")) {
      code.invokestatic(
          describe(Math.class), reduction, MethodTypeDesc.of(operand, operand, operand));
    } else {
      String mnemonic = kind.name().charAt(0) + (reduction.equals("multiply") ? "MUL" : "ADD");
      code.with(OperatorInstruction.of(Opcode.valueOf(mnemonic)));
    }
  }

  private void emitCopy(CodeBuilder code, int index) {
    int array = code.parameterSlot(first + 1);
    boolean writes = name.equals("copyFrom");
    if (writes) {
      code.aload(array).iload(array + 1);
    }
    pushCell(code, index).loadConstant((long) Segments.widthOf(cell)).lmul();
    if (!writes) {
      code.aload(array).iload(array + 1);
    }
    MethodTypeDesc copy =
        MethodTypeDesc.of(CD_void, SEGMENT, LAYOUT, CD_long, CD_int)
            .insertParameterTypes(writes ? 0 : 3, CD_Object, CD_int);
    code.iload(array + 2).invokestatic(SEGMENT, "copy", copy, true);
  }

  private void emitFill(CodeBuilder code) {
    boolean hasRange = type.parameterCount() > first + 1;
    int index = code.allocateLocal(TypeKind.LONG);
    int end = code.allocateLocal(TypeKind.LONG);
    if (hasRange) {
      code.lload(code.parameterSlot(first)).lload(code.parameterSlot(first + 1));
    } else {
      pushLength(code.lconst_0());
    }
    pushLength(code.lstore(end).dup2().lstore(index).lload(end));
    code.invokestatic(
            describe(Objects.class),
            "checkFromToIndex",
            MethodTypeDesc.of(CD_long, CD_long, CD_long, CD_long))
        .pop2();
    Label done = code.newLabel();
    Label next = code.newBoundLabel();
    code.lload(index).lload(end).lcmp().ifge(done);
    store(pushOperand(pushCell(code, index)));
    code.lload(index).lconst_1().ladd().lstore(index).goto_(next).labelBinding(done);
  }

  private void pushLength(CodeBuilder code) {
    code.aload(segment).invokeinterface(SEGMENT, "byteSize", MethodTypeDesc.of(CD_long));
    code.loadConstant((long) Segments.widthOf(cell)).ldiv();
  }

  private CodeBuilder pushCell(CodeBuilder code, int index) {
    String layout = "JAVA_" + cell.name() + (cell == TypeKind.BYTE ? "" : "_UNALIGNED");
    return code.aload(segment).getstatic(LAYOUT, layout, layoutType()).lload(index);
  }

  private CodeBuilder pushOperand(CodeBuilder code) {
    pushParameters(code, type.parameterCount() - 1);
    return code;
  }

  private void load(CodeBuilder code, int index) {
    pushCell(code, index)
        .invokeinterface(
            SEGMENT, "getAtIndex", MethodTypeDesc.of(cell.upperBound(), layoutType(), CD_long));
  }

  private void store(CodeBuilder code) {
    code.invokeinterface(
        SEGMENT,
        "setAtIndex",
        MethodTypeDesc.of(CD_void, layoutType(), CD_long, cell.upperBound()));
  }

  private ClassDesc layoutType() {
    return LAYOUT.nested("Of" + type.parameterType(0).displayName().replace("Array", ""));
  }
}
