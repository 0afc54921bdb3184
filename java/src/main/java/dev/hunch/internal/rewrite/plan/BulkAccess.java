package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import java.lang.classfile.instruction.InvokeInstruction;
import org.jspecify.annotations.Nullable;

/** The kinds of JDK call that read or write a range of buffered memory. */
public enum BulkAccess {
  /** {@code System.arraycopy}, and the methods of a segment that copy and fill. */
  TRANSFER,
  FILL,
  SORT,
  COPY_OF_RANGE,
  /** Any other method of {@code Arrays}, and {@code clone}: they only read. */
  READ;

  /** The kind of a step's call; null if the step is not a bulk access. */
  public static @Nullable BulkAccess of(Step step) {
    if (step.place == null || !(step.place.instruction() instanceof InvokeInstruction call)) {
      return null;
    }
    String name = call.name().stringValue();
    return switch (call.owner().asInternalName()) {
      case "java/lang/System" -> TRANSFER;
      case "java/lang/foreign/MemorySegment" ->
          name.equals("fill") || name.startsWith("copy") ? TRANSFER : null;
      case "java/util/Arrays" ->
          switch (name) {
            case "fill" -> FILL;
            case "sort" -> SORT;
            case "copyOfRange" -> COPY_OF_RANGE;
            default -> READ;
          };
      default -> call.owner().asSymbol().isArray() ? READ : null;
    };
  }
}
