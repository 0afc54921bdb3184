package dev.hunch.internal.rewrite.flow;

import java.lang.classfile.Opcode;
import java.util.Collections;
import java.util.List;

/** Applies {@code pop}, {@code dup}, {@code swap} and their variants to a model of the stack. */
public final class StackShuffle {
  private StackShuffle() {}

  /** The stack has one element for each slot, with the top last. */
  public static <T> void apply(Opcode opcode, List<T> stack) {
    int top = stack.size();
    switch (opcode) {
      case POP -> stack.subList(top - 1, top).clear();
      case POP2 -> stack.subList(top - 2, top).clear();
      case DUP -> duplicate(stack, 1, 0);
      case DUP_X1 -> duplicate(stack, 1, 1);
      case DUP_X2 -> duplicate(stack, 1, 2);
      case DUP2 -> duplicate(stack, 2, 0);
      case DUP2_X1 -> duplicate(stack, 2, 1);
      case DUP2_X2 -> duplicate(stack, 2, 2);
      default -> Collections.swap(stack, top - 1, top - 2);
    }
  }

  private static <T> void duplicate(List<T> stack, int slots, int under) {
    int top = stack.size();
    stack.addAll(top - slots - under, List.copyOf(stack.subList(top - slots, top)));
  }
}
