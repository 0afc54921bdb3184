package dev.hunch.internal.rewrite.plan;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.TxSegment;
import dev.hunch.internal.memory.Op;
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
public record Accessor(InvokeInstruction call, TypeKind cell, int kind) {
  private static final int GET = -1;

  private static final ClassDesc TX_SEGMENT = ClassDesc.of(TxSegment.class.getName());

  private static final Map<ClassDesc, TypeKind> ARRAYS =
      Map.of(
          ClassDesc.of(DoubleArray.class.getName()), TypeKind.DOUBLE,
          ClassDesc.of(FloatArray.class.getName()), TypeKind.FLOAT,
          ClassDesc.of(LongArray.class.getName()), TypeKind.LONG,
          ClassDesc.of(IntArray.class.getName()), TypeKind.INT,
          ClassDesc.of(ByteArray.class.getName()), TypeKind.BYTE);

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
  public static @Nullable Accessor of(InvokeInstruction call) {
    ClassDesc owner = call.owner().asSymbol();
    MethodTypeDesc type = call.typeSymbol();
    Integer kind = KINDS.get(call.name().stringValue());
    if (kind == null
        || type.parameterCount() < 2
        || !type.parameterType(0).equals(ClassDesc.of(Tx.class.getName()))) {
      return null;
    }
    TypeKind value =
        TypeKind.from(kind == GET ? type.returnType() : type.parameterList().getLast());
    TypeKind cell = owner.equals(TX_SEGMENT) ? value : ARRAYS.get(owner);
    return cell == null ? null : new Accessor(call, cell, cell == value ? kind : Op.ADD_DOUBLE);
  }

  public boolean reads() {
    return kind == GET;
  }

  /** Whether it takes a layout and a byte offset, not an index. */
  public boolean hasLayout() {
    return call.owner().asSymbol().equals(TX_SEGMENT);
  }

  /** The type of the value that a write takes. */
  public TypeKind operand() {
    return kind == Op.ADD_DOUBLE ? TypeKind.DOUBLE : cell;
  }

  public int width() {
    return Segments.widthOf(cell);
  }

  /** The {@link Op} type of an array's cell. */
  public int type() {
    return switch (cell) {
      case DOUBLE -> Op.DOUBLE;
      case FLOAT -> Op.FLOAT;
      case LONG -> Op.LONG;
      case INT -> Op.INT;
      default -> Op.BYTE;
    };
  }

  /** The call's type with the receiver as a parameter. */
  public MethodTypeDesc staticType() {
    return call.typeSymbol().insertParameterTypes(0, call.owner().asSymbol());
  }
}
