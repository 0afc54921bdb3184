package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.flow.CountedLoop;
import dev.hunch.internal.rewrite.flow.Producers;
import dev.hunch.internal.rewrite.plan.CellAccess.Form;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.reflect.Modifier;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides whether one logged store is that of a {@link Sweep}. */
final class SweepFinder {
  /** Stands for the stride of a value that does not change by a fixed step. */
  private static final long UNEVEN = Long.MIN_VALUE;

  /**
   * With a stride up to this, an {@code int} index that overflows becomes negative, and so throws.
   */
  private static final long LONGEST_STRIDE = 1 << 20;

  private final Trace trace;
  private final MethodCode method;
  private final Producers producers;
  private final CountedLoop loop;
  private final int counter;

  /** The locals that the loop changes. */
  private final BitSet changed = new BitSet();

  private SweepFinder(Trace trace, Producers producers, CountedLoop loop) {
    this.trace = trace;
    this.method = trace.method;
    this.producers = producers;
    this.loop = loop;
    this.counter = ((IncrementInstruction) at(loop.end() - 1)).slot();
    for (int position = loop.start(); position < loop.end(); position++) {
      if (at(position) instanceof StoreInstruction store) {
        changed.set(store.slot());
      } else if (at(position) instanceof IncrementInstruction increment) {
        changed.set(increment.slot());
      }
    }
  }

  static @Nullable Sweep of(CellAccess store, Trace trace, Groups groups, Dispatches dispatches) {
    MethodCode method = trace.method;
    int position = store.place().position();
    int end = position;
    while (end < method.elements().size() && method.loopStart(end) == end) {
      end++;
    }
    CountedLoop loop =
        end == method.elements().size() ? null : CountedLoop.endingAt(method, end).orElse(null);
    if (loop == null
        || !loop.isPlain(method)
        || loop.test() > position
        || !trace.reached().get(end)) {
      return null;
    }
    SweepFinder finder = new SweepFinder(trace, groups.producersOf(method), loop);
    boolean fits = finder.runsOnEveryTrip(position) && finder.isAlone(store, groups, dispatches);
    long stride = fits ? finder.strideOf(store) : UNEVEN;
    return stride == UNEVEN ? null : new Sweep(loop, finder.counter, stride);
  }

  private boolean runsOnEveryTrip(int store) {
    for (int position = 0; position < method.elements().size(); position++) {
      boolean isInside = loop.test() < position && position < loop.end();
      if (isInside && at(position) instanceof ReturnInstruction) {
        return false;
      }
      for (int target : method.jumpsFrom(position)) {
        boolean leadsInside = loop.start() < target && target <= loop.end();
        if (isInside != leadsInside || (isInside && position < store && store < target)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether nothing else in the loop can add to the log. */
  private boolean isAlone(CellAccess store, Groups groups, Dispatches dispatches) {
    Reduction reduction = groups.reductionAt(store.step());
    for (int position = loop.start(); position < loop.end(); position++) {
      Step step = trace.stepAt(position);
      if (step != null
          && !step.equals(store.step())
          && (reduction == null || !step.equals(reduction.load().step()))
          && (groups.buffers(step) || !dispatches.casesOf(step).isEmpty())) {
        return false;
      }
    }
    return true;
  }

  private long strideOf(CellAccess store) {
    Form form = store.form();
    if (!store.type().isPrimitive()
        || (form != Form.ELEMENT && form != Form.AT_INDEX && form != Form.AT_OFFSET)) {
      return UNEVEN;
    }
    List<Integer> operands = producers.before(store.place().position());
    int value = store.kind().slotSize();
    long stride = strideOf(operands.get(value), /* mayWrap= */ true);
    boolean hasOneObject = strideOf(operands.get(value + store.addressSlots() - 1), false) == 0;
    return !hasOneObject || stride == UNEVEN
        ? UNEVEN
        : stride * (form == Form.AT_INDEX ? store.width() : 1);
  }

  /**
   * By how much the value that an instruction pushes grows in each trip.
   *
   * @param mayWrap whether an {@code int} that has overflowed would make the access fail
   */
  private long strideOf(int producer, boolean mayWrap) {
    if (producer <= loop.test() || producer >= loop.end()) {
      return UNEVEN;
    }
    Instruction instruction = (Instruction) at(producer);
    if (instruction instanceof ConstantInstruction) {
      return 0;
    }
    if (instruction instanceof LoadInstruction load) {
      return load.slot() == counter ? 1 : changed.get(load.slot()) ? UNEVEN : 0;
    }
    List<Integer> operands = producers.before(producer);
    if (instruction instanceof FieldInstruction || instruction instanceof ArrayLoadInstruction) {
      return isSteady(producer, instruction, operands) ? 0 : UNEVEN;
    }
    return switch (instruction.opcode()) {
      case CHECKCAST, ARRAYLENGTH -> strideOf(operands.getFirst(), false) == 0 ? 0 : UNEVEN;
      case I2L -> {
        long stride = strideOf(operands.getFirst(), false);
        boolean isExact = stride == 0 || stride == UNEVEN || mayWrap;
        yield isExact || at(operands.getFirst()) instanceof LoadInstruction ? stride : UNEVEN;
      }
      case IADD, ISUB, IMUL ->
          combine(instruction.opcode(), operands.get(1), operands.get(0), false);
      case LADD, LSUB, LMUL -> {
        Opcode opcode = instruction.opcode();
        yield combine(opcode, operands.get(TypeKind.LONG.slotSize()), operands.get(0), mayWrap);
      }
      default -> UNEVEN;
    };
  }

  /**
   * Whether a load gives the same value on every trip. Unbuffered memory does not change during a
   * round, unless it is in an object that the iteration has made.
   */
  private boolean isSteady(int position, Instruction load, List<Integer> operands) {
    Step step = trace.stepAt(position);
    int count = load instanceof FieldInstruction ? (load.opcode() == Opcode.GETFIELD ? 1 : 0) : 2;
    boolean isSteady =
        (step != null && step.reads.own.isEmpty() && !step.reads.shared.isEmpty())
            || (load instanceof FieldInstruction field
                && Modifier.isFinal(
                    Objects.requireNonNull(method.anyFieldOf(field)).getModifiers()));
    for (int operand = 0; isSteady && operand < count; operand++) {
      isSteady = strideOf(operands.get(operand), false) == 0;
    }
    return isSteady;
  }

  private long combine(Opcode operator, int left, int right, boolean mayWrap) {
    boolean multiplies = operator == Opcode.IMUL || operator == Opcode.LMUL;
    long first = strideOf(left, mayWrap && multiplies && factorOf(right) > 0);
    long second = strideOf(right, mayWrap && multiplies && factorOf(left) > 0);
    if (first == UNEVEN || second == UNEVEN) {
      return UNEVEN;
    }
    long stride;
    if (!multiplies) {
      stride = operator == Opcode.IADD || operator == Opcode.LADD ? first + second : first - second;
    } else if (first == 0 && second == 0) {
      stride = 0;
    } else {
      long factor = factorOf(first == 0 ? left : right);
      stride = factor > 0 ? factor * (first + second) : Long.MAX_VALUE;
    }
    return Math.abs(stride) > LONGEST_STRIDE ? UNEVEN : stride;
  }

  /** The small positive constant that an instruction pushes; or else zero. */
  private long factorOf(int producer) {
    return producer >= 0
            && at(producer) instanceof ConstantInstruction constant
            && constant.constantValue() instanceof Number factor
            && factor.longValue() > 0
            && factor.longValue() <= LONGEST_STRIDE
        ? factor.longValue()
        : 0;
  }

  private CodeElement at(int position) {
    return method.elements().get(position);
  }
}
