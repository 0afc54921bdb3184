package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Case;
import dev.hunch.internal.rewrite.plan.Dispatches;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.LambdaFactories;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.AccessFlag;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Writes the copy of one method, instruction by instruction. A subclass changes the accesses that
 * its kind of copy tracks.
 */
abstract sealed class MethodRewriter implements Routine.Body permits ChunkMethod, BlockMethod {
  final Routine copy;
  final Trace trace;
  final MethodCode method;
  final NestClass home;

  // Locals, after the method's own.
  final int buffer;
  private final int credit;

  /** The first local that a subclass may use. */
  final int firstFree;

  private final Rewriter rewriter;

  /** The code that replaces each changed instruction, by position. */
  private final Map<Integer, Consumer<CodeBuilder>> changes = new HashMap<>();

  MethodRewriter(Rewriter rewriter, Trace trace, NestClass home) {
    this.rewriter = rewriter;
    this.trace = trace;
    this.method = trace.method;
    this.home = home;
    this.buffer = method.code().maxLocals();
    this.credit = buffer + 1;
    this.firstFree = credit + 1;
    this.copy = home.addCopy(method, this);
  }

  /** Changes a step if it is an access that the copy tracks, and returns whether it is. */
  abstract boolean declareAccess(Step step, Place place);

  /** The positions of the calls whose result does not change, so that one may bound a loop. */
  BitSet constantCalls() {
    return new BitSet();
  }

  /** Writes what must precede the element at a position, which may be a label. */
  void emitBefore(CodeBuilder code, int position, IntConsumer copier) {}

  /** Declares the routines that the copy calls, once all copies have been declared. */
  final void declareSites() throws Declined {
    for (Step step : trace.steps()) {
      Place place = Objects.requireNonNull(step.place);
      String barrier = rewriter.dispatches.barrierAt(step);
      if (barrier != null) {
        changeToBarrier(place, barrier);
      } else if (!declareAccess(step, place)) {
        declareOther(step, place);
      }
    }
  }

  private void declareOther(Step step, Place place) throws Declined {
    Instruction instruction = (Instruction) place.instruction();
    if (!rewriter.dispatches.casesOf(step).isEmpty()) {
      declareCall(step, place);
    } else if (instruction instanceof FieldInstruction) {
      boolean stores =
          instruction.opcode() == Opcode.PUTFIELD || instruction.opcode() == Opcode.PUTSTATIC;
      change(place.position(), code -> home.accessField(code, place, stores));
    } else if (Dispatches.makesLambda(place)) {
      MethodHandle factory = LambdaFactories.at(place);
      var type = ((InvokeDynamicInstruction) instruction).typeSymbol();
      change(place.position(), code -> home.linker.invoke(code, factory, type));
    }
  }

  private void declareCall(Step step, Place place) throws Declined {
    Case first = rewriter.dispatches.casesOf(step).getFirst();
    if (first.receiver() != null) {
      var type = Types.staticTypeOf((InvokeInstruction) place.instruction());
      changeToCall(place, TypeSwitch.declare(rewriter, home, step, type));
    } else if (first.copy() != null) {
      changeToCall(place, rewriter.copyOf(first.copy()));
    } else {
      changeToBarrier(place, Objects.requireNonNull(first.barrier()));
    }
  }

  final void change(int position, Consumer<CodeBuilder> replacement) {
    changes.put(position, replacement);
  }

  final void changeToCall(Place place, Routine routine) {
    change(place.position(), code -> routine.call(code.aload(buffer), home));
  }

  private void changeToBarrier(Place place, String barrier) {
    change(place.position(), code -> rewriter.emitBarrier(code, barrier, buffer));
  }

  @Override
  public final void emit(CodeBuilder code, Operands parameters) {
    Relocation relocation = new Relocation(code, 0);
    Polls polls = new Polls(code, trace, rewriter.buffer, buffer, credit, constantCalls());
    code.aload(parameters.endSlot() - 1).astore(buffer);
    if (!method.has(AccessFlag.STATIC)) {
      Types.requireNonNull(code.aload(0));
    }
    polls.emitEntry();
    boolean isEntered = true;
    // Handlers are not copied: any exception ends the copy, and no catch can swallow a barrier.
    List<CodeElement> elements = method.elements();
    for (int position = 0; position < elements.size(); position++) {
      boolean isReached = trace.reached().get(position);
      if (isReached) {
        IntConsumer copier = at -> copy(code, relocation, at);
        polls.emitBefore(position, copier);
        emitBefore(code, position, copier);
      }
      if (elements.get(position) instanceof LabelTarget label) {
        relocation.copy(label);
        isEntered = true;
      } else if (elements.get(position) instanceof Instruction && isReached) {
        copy(code, relocation, position);
        isEntered = true;
      } else if (elements.get(position) instanceof Instruction && isEntered) {
        // Unreachable: this follows a call that never returns, or a test that constants decide.
        code.aconst_null().athrow();
        isEntered = false;
      }
    }
  }

  /** Writes the instruction at a position, or what replaces it. */
  void copy(CodeBuilder code, Relocation relocation, int position) {
    Consumer<CodeBuilder> change = changes.get(position);
    if (change != null) {
      change.accept(code);
    } else {
      relocation.copy(method.elements().get(position));
    }
  }
}
