package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.NewMultiArrayInstruction;
import java.lang.constant.ConstantDescs;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Recognises the instructions whose operands decide how much they allocate. In a copy those
 * operands may be stale.
 */
public final class Allocations {
  /** The known methods of the JDK that take a size as an {@code int}, by their class. */
  private static final Map<String, Set<String>> SIZED =
      Map.of(
          "java/util/Arrays", Set.of("copyOf", "copyOfRange"),
          "java/util/BitSet", Set.of("set", "flip"),
          "java/lang/String", Set.of("repeat", "indent"),
          "java/lang/StringBuilder", Set.of("<init>", "setLength"),
          "java/math/BigInteger",
              Set.of("pow", "shiftLeft", "shiftRight", "setBit", "clearBit", "flipBit"),
          "java/math/BigDecimal",
              Set.of("pow", "setScale", "divide", "movePointLeft", "movePointRight"));

  private Allocations() {}

  public static boolean isSized(Instruction instruction) {
    if (!(instruction instanceof InvokeInstruction call)) {
      return instruction.opcode() == Opcode.NEWARRAY
          || instruction.opcode() == Opcode.ANEWARRAY
          || instruction.opcode() == Opcode.MULTIANEWARRAY;
    }
    String owner = call.owner().asInternalName();
    String name = call.name().stringValue();
    boolean takesCapacity = owner.startsWith("java/util/") && name.equals(ConstantDescs.INIT_NAME);
    return (takesCapacity || SIZED.getOrDefault(owner, Set.of()).contains(name))
        && call.typeSymbol().parameterList().contains(ConstantDescs.CD_int);
  }

  /** Whether a step allocates with a size that is not a constant. */
  static boolean varies(Step step) {
    Place place = Objects.requireNonNull(step.place);
    Instruction instruction = (Instruction) place.instruction();
    if (!isSized(instruction)) {
      return false;
    }
    int sizes = instruction instanceof NewMultiArrayInstruction many ? many.dimensions() : 1;
    boolean varies = false;
    for (int at = place.position() - sizes; at < place.position(); at++) {
      varies |= !(place.method().elements().get(at) instanceof ConstantInstruction);
    }
    return varies;
  }
}
