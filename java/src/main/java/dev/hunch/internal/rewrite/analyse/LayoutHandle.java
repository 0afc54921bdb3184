package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LineNumber;
import java.lang.classfile.instruction.TypeCheckInstruction;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cell that a {@link VarHandle} of a layout reaches: {@code width} bytes, at its base plus
 * {@code offset} plus a stride for each index.
 *
 * <p>A handle does not expose these numbers, so they are found by storing through it into a blank
 * segment. That is safe and complete only if the handle contains none of the user's code and
 * follows no pointer. Both must be evident from the static initialiser that creates the handle.
 */
public record LayoutHandle(VarHandle handle, long offset, List<Long> strides, int width) {
  private static final long FIRST_TRIAL_BYTES = 1 << 12;
  private static final long LAST_TRIAL_BYTES = 1 << 24;
  private static final String FOREIGN = "java/lang/foreign/";
  private static final String PATH_ELEMENT = "MemoryLayout$PathElement";

  /** Describes the handle in a static final field; null if the field holds no such handle. */
  static @Nullable LayoutHandle in(Field field, ClassFiles files) {
    if (!Modifier.isFinal(field.getModifiers())
        || !(Heap.constantIn(field) instanceof VarHandle handle)
        || !handle.varType().isPrimitive()
        || files
            .resolveInitialiser(field.getDeclaringClass())
            .filter(code -> setsFromLayout(code, field))
            .isEmpty()) {
      return null;
    }
    int indices = handle.coordinateTypes().size() - 2;
    Object filler = withNoZeroByte(handle.varType());
    long offset = trySetting(handle, -1, filler);
    List<Long> strides = new ArrayList<>();
    for (int index = 0; index < indices && offset >= 0; index++) {
      long next = trySetting(handle, index, filler);
      if (next < 0) {
        return null;
      }
      strides.add(next - offset);
    }
    int width = Segments.widthOf(TypeKind.from(handle.varType()));
    return offset < 0 ? null : new LayoutHandle(handle, offset, strides, width);
  }

  /** Whether the cell's bytes are in the processor's order, which is little-endian. */
  public boolean hasNativeOrder() {
    TypeKind kind = TypeKind.from(handle.varType());
    Object lowestByte =
        switch (kind) {
          case BOOLEAN -> true;
          case CHAR -> (char) 1;
          case FLOAT -> Float.MIN_VALUE;
          case DOUBLE -> Double.MIN_VALUE;
          default -> (byte) 1;
        };
    return trySetting(handle, -1, lowestByte) == offset;
  }

  private static boolean setsFromLayout(MethodCode initialiser, Field field) {
    boolean hasHandle = false;
    boolean set = false;
    for (CodeElement element : initialiser.elements()) {
      if (mayFollowPointer(element)) {
        return false;
      }
      if (element instanceof FieldInstruction store
          && store.opcode() == Opcode.PUTSTATIC
          && store.name().equalsString(field.getName())) {
        if (!hasHandle) {
          return false;
        }
        set = true;
      }
      if (element instanceof InvokeInstruction call) {
        String name = call.name().stringValue();
        hasHandle =
            isForeign(call)
                ? name.equals("varHandle") || name.equals("arrayElementVarHandle")
                : hasHandle
                    && name.equals("withInvokeExactBehavior")
                    && call.owner().name().equalsString("java/lang/invoke/VarHandle");
      } else if (!(element instanceof LineNumber)) {
        hasHandle = false;
      }
    }
    return set;
  }

  /**
   * Whether an instruction may produce a layout path element other than a group or sequence one.
   */
  private static boolean mayFollowPointer(CodeElement element) {
    if (element instanceof InvokeInstruction call) {
      return call.typeSymbol().returnType().descriptorString().contains(PATH_ELEMENT)
          && (!isForeign(call) || call.name().equalsString("dereferenceElement"));
    }
    return element instanceof FieldInstruction field
        ? field.type().stringValue().contains(PATH_ELEMENT)
        : element instanceof TypeCheckInstruction cast
            && cast.type().asInternalName().contains(PATH_ELEMENT);
  }

  private static boolean isForeign(InvokeInstruction call) {
    return call.owner().asInternalName().startsWith(FOREIGN);
  }

  /** The offset of a store with one index 1 and the others 0; negative if no trial segment fits. */
  private static long trySetting(VarHandle handle, int index, Object value) {
    for (long bytes = FIRST_TRIAL_BYTES; bytes <= LAST_TRIAL_BYTES; bytes *= 16) {
      // An access of a confined arena would stay in the JIT's profile of the JDK. The user's loops
      // would then be compiled with an owner check, and often again and again.
      Arena arena = Arena.ofAuto();
      try {
        MemorySegment trial = arena.allocate(bytes, FIRST_TRIAL_BYTES);
        List<Object> arguments = new ArrayList<>(List.of(trial, 0L));
        for (int i = 2; i < handle.coordinateTypes().size(); i++) {
          arguments.add(i - 2 == index ? 1L : 0L);
        }
        arguments.add(value);
        handle.toMethodHandle(VarHandle.AccessMode.SET).invokeWithArguments(arguments);
        return trial.mismatch(arena.allocate(bytes));
      } catch (Throwable tooSmall) {
        // Try again with a larger segment.
      }
    }
    return -1;
  }

  private static Object withNoZeroByte(Class<?> type) {
    long ones = 0x0101_0101_0101_0101L;
    return switch (TypeKind.from(type)) {
      case BOOLEAN -> true;
      case CHAR -> (char) ones;
      case FLOAT -> Float.intBitsToFloat((int) ones);
      case DOUBLE -> Double.longBitsToDouble(ones);
      // It widens to all ones in a short, an int or a long.
      default -> (byte) -1;
    };
  }
}
