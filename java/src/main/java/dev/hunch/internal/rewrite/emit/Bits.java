package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Double;
import static java.lang.constant.ConstantDescs.CD_Float;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_float;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.buffer.chunk.References;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;

/** Converts the value on top of the stack to and from the {@code long} that a buffer holds. */
public final class Bits {
  private Bits() {}

  /**
   * Replaces a value by its bits.
   *
   * @param buffer the local that holds the chunk's buffer
   */
  public static void encode(CodeBuilder code, ClassDesc type, int buffer) {
    switch (TypeKind.from(type)) {
      case LONG -> {}
      case DOUBLE ->
          code.invokestatic(
              CD_Double, "doubleToRawLongBits", MethodTypeDesc.of(CD_long, CD_double));
      case FLOAT ->
          code.invokestatic(CD_Float, "floatToRawIntBits", MethodTypeDesc.of(CD_int, CD_float))
              .i2l();
      case REFERENCE -> {
        pushReferences(code, buffer).swap();
        Types.call(code, References.class, "add");
        code.i2l();
      }
      default -> code.i2l();
    }
  }

  public static void decode(CodeBuilder code, ClassDesc type, int buffer) {
    switch (TypeKind.from(type)) {
      case LONG -> {}
      case DOUBLE ->
          code.invokestatic(CD_Double, "longBitsToDouble", MethodTypeDesc.of(CD_double, CD_long));
      case FLOAT ->
          code.l2i().invokestatic(CD_Float, "intBitsToFloat", MethodTypeDesc.of(CD_float, CD_int));
      case REFERENCE -> {
        pushReferences(code, buffer).dup_x2().pop();
        Types.call(code, References.class, "get");
        if (!type.equals(CD_Object)) {
          code.checkcast(type);
        }
      }
      case BOOLEAN -> code.l2i().iconst_1().iand();
      case BYTE -> code.l2i().i2b();
      case SHORT -> code.l2i().i2s();
      case CHAR -> code.l2i().i2c();
      default -> code.l2i();
    }
  }

  /** Replaces the bits of a cell of a segment by its value. */
  public static void decodeCell(CodeBuilder code, TypeKind cell) {
    if (cell == TypeKind.BOOLEAN) {
      // Any byte but zero is true, and for all of those (b | -b) is negative.
      code.l2i().i2b().dup().ineg().ior().loadConstant(Integer.SIZE - 1).iushr();
    } else {
      decode(code, cell.upperBound(), -1);
    }
  }

  private static CodeBuilder pushReferences(CodeBuilder code, int buffer) {
    return code.aload(buffer).getfield(Types.BUFFER, "references", Types.of(References.class));
  }
}
