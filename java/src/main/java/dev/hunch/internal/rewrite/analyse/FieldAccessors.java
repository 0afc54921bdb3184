package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the getter and the setter of a primitive field. A call of one counts as the access
 * itself, so that {@code p.setX(p.getX() + v)} is a reduction, as is Scala's {@code p.x += v}.
 */
final class FieldAccessors {
  private static final int LONGEST_BYTES = 6;

  private FieldAccessors() {}

  /** The field that a method gets or sets; null if the method does anything else. */
  static @Nullable Field fieldOf(MethodCode method) {
    if (method.has(AccessFlag.STATIC)
        || method.has(AccessFlag.PROTECTED)
        || method.has(AccessFlag.SYNCHRONIZED)
        || method.has(AccessFlag.NATIVE)
        || method.has(AccessFlag.ABSTRACT)
        || method.code().codeLength() > LONGEST_BYTES) {
      return null;
    }
    List<Instruction> code = method.all(Instruction.class);
    int loads = code.size() - 2;
    if (loads < 1
        || !(code.get(loads) instanceof FieldInstruction access)
        || access.opcode() != (loads == 1 ? Opcode.GETFIELD : Opcode.PUTFIELD)
        || !(code.getLast() instanceof ReturnInstruction)) {
      return null;
    }
    for (int slot = 0; slot < loads; slot++) {
      if (!(code.get(slot) instanceof LoadInstruction load && load.slot() == slot)) {
        return null;
      }
    }
    MethodTypeDesc wanted =
        loads == 1
            ? MethodTypeDesc.of(access.typeSymbol())
            : MethodTypeDesc.of(ConstantDescs.CD_void, access.typeSymbol());
    Field field = method.anyFieldOf(access);
    return field != null
            && method.staticType().dropParameterTypes(0, 1).equals(wanted)
            && field.getType().isPrimitive()
            && (field.getModifiers() & (Modifier.FINAL | Modifier.VOLATILE)) == 0
            && field.trySetAccessible()
        ? field
        : null;
  }
}
