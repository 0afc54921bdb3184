package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Sites.BITS_SLOT;
import static dev.hunch.internal.rewrite.emit.Sites.BUFFER_SLOT;
import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static dev.hunch.internal.rewrite.emit.Types.SEGMENT;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.AnyArray;
import dev.hunch.internal.buffer.chunk.Ranges;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.plan.BulkAccess;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Groups;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.List;

/** Writes the routine for a call of the JDK on a range of buffered memory, using {@link Ranges}. */
record BulkSite(BulkAccess access, InvokeInstruction call, int reads, int writes)
    implements Routine.Body {
  private static final ClassDesc RANGES = Types.of(Ranges.class);

  static Routine declare(
      Step step,
      BulkAccess access,
      InvokeInstruction call,
      Groups groups,
      NestClass home,
      Sites sites) {
    MethodTypeDesc type = Types.staticTypeOf(call);
    boolean readsSegment = type.parameterType(0).equals(SEGMENT);
    boolean writesSegment =
        type.parameterList().lastIndexOf(SEGMENT) > 0 || call.name().equalsString("fill");
    int reads = siteOf(step.reads, readsSegment, groups, home, sites);
    int writes =
        siteOf(step.writes, writesSegment && access == BulkAccess.TRANSFER, groups, home, sites);
    return home.add("bulk", home.withBuffer(type), new BulkSite(access, call, reads, writes));
  }

  static int siteOf(Touch touch, boolean inSegment, Groups groups, NestClass home, Sites sites) {
    Group group = groups.of(touch);
    if (!group.isBuffered()) {
      return AccessSite.NONE;
    }
    int first = sites.all.size();
    for (TypeKind kind :
        inSegment ? List.of(TypeKind.LONG, TypeKind.BYTE) : List.of(TypeKind.VOID)) {
      int width = kind == TypeKind.LONG ? Long.BYTES : kind == TypeKind.BYTE ? Byte.BYTES : 0;
      Routine.Body body = (code, _) -> emitForHead(code, group, kind, touch.writes);
      (touch.writes ? sites.stores : sites.tests)
          .put(
              sites.add(touch, group, width),
              home.add("entry", touch.writes ? Sites.STORE : Sites.HOLDS, body));
    }
    return first;
  }

  /**
   * Writes the code with which the head replays or validates one log entry.
   *
   * @param kind the type of a segment's cell; {@code VOID} for an element of an array
   */
  private static void emitForHead(CodeBuilder code, Group group, TypeKind kind, boolean stores) {
    Sites.pushTarget(code, group);
    if (kind == TypeKind.VOID) {
      code.lload(Sites.WHERE_SLOT).lload(BITS_SLOT).aload(BUFFER_SLOT);
      Types.call(code, AnyArray.class, stores ? "store" : "holds");
      return;
    }
    LoggedCell.pushSegmentAddress(code.checkcast(SEGMENT).astore(Sites.TARGET_SLOT), kind);
    if (stores) {
      Bits.decode(code.lload(BITS_SLOT), kind.upperBound(), BUFFER_SLOT);
    }
    LoggedCell.accessSegment(code, kind, stores);
    if (!stores) {
      Label differs = code.newLabel();
      Bits.encode(code, kind.upperBound(), BUFFER_SLOT);
      code.lload(BITS_SLOT)
          .lcmp()
          .ifne(differs)
          .iconst_1()
          .ireturn()
          .labelBinding(differs)
          .iconst_0();
    }
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    switch (access) {
      case TRANSFER -> {
        MethodTypeDesc type = Types.staticTypeOf(call);
        operands.loadAll(code);
        code.loadConstant(reads).loadConstant(writes);
        code.invokestatic(
            RANGES,
            call.name().stringValue(),
            type.insertParameterTypes(type.parameterCount(), Types.BUFFER, CD_int, CD_int));
      }
      case FILL, SORT -> fillOrSort(code, operands);
      case COPY_OF_RANGE -> {
        // The range may reach beyond the array.
        code.aload(0).iload(1).iload(2).aload(0).arraylength();
        code.invokestatic(Types.of(Math.class), "min", MethodTypeDesc.of(CD_int, CD_int, CD_int));
        read(code, operands, 0);
        code.iconst_0().iload(2).iload(1).isub();
        callWithCopies(code, operands, 3);
      }
      case READ -> callWithCopies(code, operands, 0);
    }
  }

  /**
   * Pushes the operands from {@code first} on, each array as the chunk sees it, and makes the call.
   */
  private void callWithCopies(CodeBuilder code, Operands operands, int first) {
    for (int i = first; i < operands.types().size() - 1; i++) {
      operands.load(code, i);
      if (operands.types().get(i).isArray()) {
        operands.load(code.iconst_0(), i);
        read(code.arraylength(), operands, i);
      }
    }
    code.with(call);
  }

  /** Replaces an array and a range by a copy of that range, of the type of an operand. */
  private void read(CodeBuilder code, Operands operands, int operand) {
    code.aload(operands.endSlot() - 1).loadConstant(reads);
    code.invokestatic(
        RANGES, "read", MethodTypeDesc.of(CD_Object, CD_Object, CD_int, CD_int, BUFFER, CD_int));
    code.checkcast(operands.types().get(operand));
  }

  /** Fills or sorts a temporary array as a whole, and writes the range from there. */
  private void fillOrSort(CodeBuilder code, Operands operands) {
    MethodTypeDesc type = call.typeSymbol();
    boolean hasRange = type.parameterCount() > 2;
    if (hasRange) {
      code.aload(0).iload(1).aload(0).iload(1).iload(2);
    } else {
      code.aload(0).iconst_0().aload(0).iconst_0().aload(0).arraylength();
    }
    if (access == BulkAccess.SORT) {
      read(code, operands, 0);
      code.dup();
    } else {
      code.invokestatic(RANGES, "blank", MethodTypeDesc.of(CD_Object, CD_Object, CD_int, CD_int));
      operands.load(code.checkcast(type.parameterType(0)).dup(), type.parameterCount() - 1);
    }
    code.invokestatic(
        call.owner().asSymbol(),
        call.name().stringValue(),
        hasRange ? type.dropParameterTypes(1, 3) : type);
    code.aload(operands.endSlot() - 1).loadConstant(writes);
    code.invokestatic(
        RANGES, "write", MethodTypeDesc.of(CD_void, CD_Object, CD_int, CD_Object, BUFFER, CD_int));
  }
}
