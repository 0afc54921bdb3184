package dev.hunch.internal.rewrite.analyse;

import dev.hunch.Tx;
import dev.hunch.internal.buffer.chunk.ModelSupport;
import dev.hunch.internal.rewrite.read.SyntheticMethod;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/**
 * Generates plain code with the same effect as a call of Hunch's API. The analysis follows that
 * code, and a copy runs it, as if it were one of the user's helpers. Its first parameter is the
 * call's receiver.
 */
abstract class Model extends SyntheticMethod {
  static final ClassDesc TX = describe(Tx.class);

  Model(Invocation call) {
    super(
        call.name(),
        call.type().insertParameterTypes(0, describe(call.owner())),
        call.site().place());
  }

  static ClassDesc describe(Class<?> type) {
    return ClassDesc.ofDescriptor(type.descriptorString());
  }

  /** Emits a call of {@link ModelSupport}. */
  static CodeBuilder support(
      CodeBuilder code, String method, ClassDesc result, ClassDesc... parameters) {
    return code.invokestatic(
        describe(ModelSupport.class), method, MethodTypeDesc.of(result, parameters));
  }

  final void pushParameters(CodeBuilder code, int first) {
    for (int i = first; i < type.parameterCount(); i++) {
      code.loadLocal(TypeKind.from(type.parameterType(i)), code.parameterSlot(i));
    }
  }
}
