package dev.hunch.internal.rewrite.read;

import static java.lang.constant.ConstantDescs.CD_Number;
import static java.lang.constant.ConstantDescs.CD_Object;

import dev.hunch.internal.rewrite.read.Lambdas.Implementation;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Generates the code that the JDK puts in a lambda's class: it casts, boxes and widens the
 * arguments, calls the lambda's method, and converts the result. A lambda's class has no file to
 * read, so the same code is generated here, as a static method that takes the captured values
 * first.
 */
public final class LambdaAdapter extends SyntheticMethod {
  /** The wrapper classes, in the order of {@link #KINDS}. */
  private static final List<ClassDesc> BOXES =
      List.of(
          ConstantDescs.CD_Boolean,
          ConstantDescs.CD_Character,
          ConstantDescs.CD_Byte,
          ConstantDescs.CD_Short,
          ConstantDescs.CD_Integer,
          ConstantDescs.CD_Long,
          ConstantDescs.CD_Float,
          ConstantDescs.CD_Double);

  private static final String KINDS = "ZCBSIJFD";

  private final Implementation lambda;
  private final int captured;

  private LambdaAdapter(
      Implementation lambda, int captured, MethodTypeDesc type, @Nullable Place call) {
    super(lambda.method().methodName().replace(ConstantDescs.INIT_NAME, "new"), type, call);
    this.lambda = lambda;
    this.captured = captured;
  }

  /**
   * The adapter from an interface's method to a lambda's.
   *
   * @param called the type of the interface's method
   * @param call the call of that method, which messages give as the adapter's place
   */
  public static MethodCode of(Implementation lambda, MethodTypeDesc called, @Nullable Place call) {
    List<ClassDesc> taken = lambda.method().invocationType().parameterList();
    int captured = taken.size() - called.parameterCount();
    MethodTypeDesc type =
        called.insertParameterTypes(0, taken.subList(0, captured).toArray(new ClassDesc[0]));
    return new LambdaAdapter(lambda, captured, type, call).in(lambda.host());
  }

  @Override
  protected void emit(CodeBuilder code) {
    DirectMethodHandleDesc target = lambda.method();
    MethodTypeDesc taken = target.invocationType();
    if (target.kind() == DirectMethodHandleDesc.Kind.CONSTRUCTOR) {
      code.new_(target.owner()).dup();
    }
    for (int i = 0; i < type.parameterCount(); i++) {
      ClassDesc given = type.parameterType(i);
      ClassDesc meant = i < captured ? given : lambda.instantiated().parameterType(i - captured);
      code.loadLocal(TypeKind.from(given), code.parameterSlot(i));
      convert(code, given, meant);
      convert(code, meant, taken.parameterType(i));
    }
    code.invoke(
        opcodeOf(target.kind()),
        target.owner(),
        target.methodName(),
        MethodTypeDesc.ofDescriptor(target.lookupDescriptor()),
        target.isOwnerInterface());
    TypeKind result = TypeKind.from(type.returnType());
    if (result != TypeKind.VOID) {
      convert(code, taken.returnType(), type.returnType());
    }
    code.return_(result);
  }

  private static Opcode opcodeOf(DirectMethodHandleDesc.Kind kind) {
    return switch (kind) {
      case STATIC, INTERFACE_STATIC -> Opcode.INVOKESTATIC;
      case VIRTUAL -> Opcode.INVOKEVIRTUAL;
      case INTERFACE_VIRTUAL -> Opcode.INVOKEINTERFACE;
      default -> Opcode.INVOKESPECIAL;
    };
  }

  private static void convert(CodeBuilder code, ClassDesc from, ClassDesc to) {
    if (from.equals(to)) {
      return;
    }
    if (to.isPrimitive()) {
      ClassDesc unboxed = from.isPrimitive() ? from : unbox(code, from, to);
      code.conversion(TypeKind.from(unboxed).asLoadable(), TypeKind.from(to).asLoadable());
    } else if (from.isPrimitive()) {
      code.invokestatic(boxOf(from), "valueOf", MethodTypeDesc.of(boxOf(from), from));
    } else if (!to.equals(CD_Object)) {
      code.checkcast(to);
    }
  }

  /** Unboxes the top of the stack, and returns the resulting primitive type. */
  private static ClassDesc unbox(CodeBuilder code, ClassDesc from, ClassDesc wanted) {
    int known = BOXES.indexOf(from);
    ClassDesc held = known < 0 ? wanted : ClassDesc.ofDescriptor(KINDS.substring(known, known + 1));
    ClassDesc box =
        known < 0 && KINDS.indexOf(held.descriptorString()) > 1 ? CD_Number : boxOf(held);
    if (known < 0) {
      code.checkcast(box);
    }
    code.invokevirtual(box, held.displayName().concat("Value"), MethodTypeDesc.of(held));
    return held;
  }

  private static ClassDesc boxOf(ClassDesc primitive) {
    return BOXES.get(KINDS.indexOf(primitive.descriptorString()));
  }
}
