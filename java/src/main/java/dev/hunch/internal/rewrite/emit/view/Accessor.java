package dev.hunch.internal.rewrite.emit.view;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxSegment;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.rewrite.emit.Types;
import dev.hunch.internal.rewrite.footprint.Segments;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A call that reads or writes one cell through a {@code Tx}.
 *
 * @param cell the type of the cell
 * @param kind the kind of {@link Op}, or {@link #GET}
 */
record Accessor(InvokeInstruction call, TypeKind cell, int kind) {
  static final int GET = -1;

  private static final ClassDesc TX_SEGMENT = Types.of(TxSegment.class);

  private static final Map<ClassDesc, TypeKind> ARRAYS =
      Map.of(
          Types.of(DoubleArray.class), TypeKind.DOUBLE,
          Types.of(FloatArray.class), TypeKind.FLOAT,
          Types.of(LongArray.class), TypeKind.LONG,
          Types.of(IntArray.class), TypeKind.INT,
          Types.of(ByteArray.class), TypeKind.BYTE);

  private static final Map<String, Integer> KINDS =
      Map.of(
          "get", GET,
          "set", Op.SET,
          "add", Op.ADD,
          "addRelaxed", Op.ADD,
          "multiply", Op.MULTIPLY,
          "min", Op.MIN,
          "max", Op.MAX);

  /** Describes a call; null if it is not of an accessor of one cell. */
  static @Nullable Accessor of(InvokeInstruction call) {
    ClassDesc owner = call.owner().asSymbol();
    MethodTypeDesc type = call.typeSymbol();
    Integer kind = KINDS.get(call.name().stringValue());
    if (kind == null
        || type.parameterCount() < 2
        || !type.parameterType(0).equals(Types.of(Tx.class))) {
      return null;
    }
    TypeKind value =
        TypeKind.from(kind == GET ? type.returnType() : type.parameterList().getLast());
    TypeKind cell = owner.equals(TX_SEGMENT) ? value : ARRAYS.get(owner);
    return cell == null ? null : new Accessor(call, cell, cell == value ? kind : Op.ADD_DOUBLE);
  }

  boolean reads() {
    return kind == GET;
  }

  /**
   * The cell's type as it stands in the names of the JDK's classes: {@code Double}, {@code Int}.
   */
  String cellName() {
    String name = cell.upperBound().displayName();
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  /** Whether it takes a layout and a byte offset, not an index. */
  boolean hasLayout() {
    return call.owner().asSymbol().equals(TX_SEGMENT);
  }

  /** The type of the value that a write takes. */
  TypeKind operand() {
    return kind == Op.ADD_DOUBLE ? TypeKind.DOUBLE : cell;
  }

  int width() {
    return Segments.widthOf(cell);
  }

  /** The {@link Op} type of an array's cell. */
  int type() {
    return switch (cell) {
      case DOUBLE -> Op.DOUBLE;
      case FLOAT -> Op.FLOAT;
      case LONG -> Op.LONG;
      case INT -> Op.INT;
      default -> Op.BYTE;
    };
  }

  /** The call's type with the receiver as a parameter. */
  MethodTypeDesc staticType() {
    return Types.staticTypeOf(call);
  }
}
