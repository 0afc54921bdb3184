package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

/** Helps generated code to name Hunch's classes and call their methods. */
public final class Types {
  static final ClassDesc BUFFER = of(ChunkBuffer.class);
  public static final ClassDesc SEGMENT = of(MemorySegment.class);

  private Types() {}

  public static ClassDesc of(Class<?> type) {
    return ClassDesc.ofDescriptor(type.descriptorString());
  }

  /** The type of the layouts of a primitive. */
  public static ClassDesc layoutOf(TypeKind kind) {
    String name = kind.upperBound().displayName();
    return of(ValueLayout.class)
        .nested("Of" + Character.toUpperCase(name.charAt(0)) + name.substring(1));
  }

  /** Pushes the JDK's layout of a primitive at any address. */
  public static CodeBuilder pushLayout(CodeBuilder code, TypeKind kind) {
    String name = "JAVA_" + kind.name() + (kind == TypeKind.BYTE ? "" : "_UNALIGNED");
    return code.getstatic(of(ValueLayout.class), name, layoutOf(kind));
  }

  /** The type of a call as a static one: its receiver, if any, is the first parameter. */
  public static MethodTypeDesc staticTypeOf(InvokeInstruction call) {
    return call.opcode() == Opcode.INVOKESTATIC
        ? call.typeSymbol()
        : call.typeSymbol().insertParameterTypes(0, call.owner().asSymbol());
  }

  /**
   * Emits a call of a public method of one of Hunch's classes. The method must not be overloaded.
   */
  static void call(CodeBuilder code, Class<?> owner, String name) {
    for (Method method : owner.getDeclaredMethods()) {
      if (method.getName().equals(name) && Modifier.isPublic(method.getModifiers())) {
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        boolean isStatic = Modifier.isStatic(method.getModifiers());
        code.invoke(
            isStatic ? Opcode.INVOKESTATIC : Opcode.INVOKEVIRTUAL,
            of(owner),
            name,
            MethodTypeDesc.ofDescriptor(type.descriptorString()),
            false);
        return;
      }
    }
    throw new NoSuchMethodError(name);
  }

  /** Throws if the reference on the stack is null, and pops it. */
  static void requireNonNull(CodeBuilder code) {
    code.invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(of(Class.class))).pop();
  }
}
