package dev.hunch.internal.bytecode.emit;

import dev.hunch.internal.bytecode.read.Lookups;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodHandles.Lookup.ClassOption;
import java.lang.invoke.MethodType;

/**
 * Handles to private fields that compile like the field instruction itself. The JDK's own go
 * through {@code Unsafe}, whose loads the JIT will not move out of a loop.
 */
final class FieldHandles {
  private FieldHandles() {}

  /** A handle, of erased type, to a one-instruction method of a new nestmate of the host. */
  static MethodHandle of(FieldInstruction access, MethodTypeDesc type, Lookup host)
      throws ReflectiveOperationException {
    MethodType erased = type.resolveConstantDesc(host).erase();
    byte[] bytes =
        ClassFile.of()
            .build(
                Lookups.newNameBeside(host.lookupClass()),
                builder ->
                    builder.withMethodBody(
                        "access",
                        erased.describeConstable().orElseThrow(),
                        ClassFile.ACC_STATIC,
                        code -> emit(code, access, type)));
    Lookup nestmate = host.defineHiddenClass(bytes, true, ClassOption.NESTMATE);
    return nestmate.findStatic(nestmate.lookupClass(), "access", erased);
  }

  private static void emit(CodeBuilder code, FieldInstruction access, MethodTypeDesc type) {
    Operands operands = new Operands(type.parameterList(), 0);
    for (int i = 0; i < type.parameterCount(); i++) {
      operands.load(code, i);
      ClassDesc parameter = type.parameterType(i);
      if (!parameter.isPrimitive()) {
        code.checkcast(parameter);
      }
    }
    code.with(access).return_(TypeKind.from(type.returnType()));
  }
}
