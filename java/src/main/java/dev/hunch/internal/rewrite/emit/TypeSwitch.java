package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.plan.Case;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lambdas;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Writes the routine for a virtual call: a test for each known class of receiver, and a barrier for
 * any other.
 */
final class TypeSwitch implements Routine.Body {
  private final Rewriter rewriter;
  private final NestClass home;
  private final Step step;
  private final List<Case> cases;
  private final TypeKind result;

  /** For each class of lambda, the values that its code takes in place of the lambda. */
  private final Map<Class<?>, List<Field>> captures = new HashMap<>();

  private TypeSwitch(Rewriter rewriter, NestClass home, Step step, TypeKind result)
      throws Declined {
    this.rewriter = rewriter;
    this.home = home;
    this.step = step;
    this.cases = rewriter.dispatches.casesOf(step);
    this.result = result;
    for (Case each : cases) {
      Class<?> receiver = Objects.requireNonNull(each.receiver());
      if (each.copy() != null && Lambdas.isLambda(receiver)) {
        captures.put(receiver, Lambdas.capturesOf(receiver));
      }
    }
  }

  /**
   * Declares the routine for one call.
   *
   * @param type the type of the call, with the receiver as its first parameter
   */
  static Routine declare(Rewriter rewriter, NestClass home, Step step, MethodTypeDesc type)
      throws Declined {
    TypeKind result = TypeKind.from(type.returnType());
    return home.add("call", home.withBuffer(type), new TypeSwitch(rewriter, home, step, result));
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    for (Case each : cases) {
      Label other = code.newLabel();
      // The call of the body needs no test, since a copy serves one class of body.
      if (step.place != null) {
        code.aload(0).invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
        home.pushClass(code, Objects.requireNonNull(each.receiver()));
        code.if_acmpne(other);
      }
      emitCase(code, operands, each);
      code.return_(result).labelBinding(other);
    }
    rewriter.emitBarrier(
        code, step.where() + " calls an object of a new class", operands.endSlot() - 1);
  }

  private void emitCase(CodeBuilder code, Operands operands, Case chosen) {
    int last = operands.types().size() - 1;
    if (chosen.barrier() != null) {
      rewriter.emitBarrier(code, chosen.barrier(), operands.slot(last));
    } else if (chosen.copy() == null) {
      new Operands(operands.types().subList(0, last), 0).loadAll(code);
      code.with(Objects.requireNonNull(step.place).instruction());
    } else {
      Routine copy = rewriter.copyOf(chosen.copy());
      List<Field> captured = captures.get(chosen.receiver());
      for (int i = 0; i < (captured == null ? 1 : captured.size()); i++) {
        // A call into another nest casts its own arguments, whose types this class may be unable to
        // name.
        ClassDesc taken = copy.type.parameterType(i);
        ClassDesc passed = taken.isPrimitive() || copy.home.equals(home) ? taken : CD_Object;
        code.aload(0);
        if (captured == null) {
          code.checkcast(passed);
        } else {
          home.linker.invoke(
              code,
              NestClass.handleOf(captured.get(i), false),
              MethodTypeDesc.of(passed, CD_Object));
        }
      }
      for (int i = 1; i <= last; i++) {
        operands.load(code, i);
      }
      copy.call(code, home);
    }
  }
}
