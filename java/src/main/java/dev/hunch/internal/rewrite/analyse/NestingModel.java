package dev.hunch.internal.rewrite.analyse;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.Report;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;
import java.util.Set;

/** Models an ordered loop or an {@code inOrder} inside a body with a {@code Tx} as plain calls. */
final class NestingModel extends Model {
  /** The loops that {@code stopAfterThis} ends. */
  private static final Set<String> ORDERED =
      Set.of("speculate", "repeat", "forRange", "forLongRange");

  private static final Set<String> PLAIN_LOOPS = Set.of("forEach", "forEachLong");

  private static final ClassDesc REPORT = describe(Report.class);

  NestingModel(Invocation call) {
    super(call);
  }

  static boolean serves(Invocation call) {
    return call.name().equals("inOrder")
        || ORDERED.contains(call.name())
        || (PLAIN_LOOPS.contains(call.name()) && call.type().parameterType(0).isPrimitive());
  }

  @Override
  protected void emit(CodeBuilder code) {
    int last = type.parameterCount() - 1;
    if (name.equals("inOrder")) {
      requireNonNull(code.aload(last));
      support(code.aload(0), "countInOrder", CD_void, TX);
      runBlock(code.aload(1).aload(0), 1);
      runBlock(code.aload(2).aload(0), 2);
    } else {
      requireNonNull(code.aload(code.parameterSlot(last)));
      emitLoop(code, last);
    }
    code.return_(TypeKind.from(type.returnType()));
  }

  private void runBlock(CodeBuilder code, int parameter) {
    code.invokeinterface(type.parameterType(parameter), "run", MethodTypeDesc.of(CD_void, TX));
  }

  private void emitLoop(CodeBuilder code, int body) {
    boolean isOrdered = ORDERED.contains(name);
    int from = code.allocateLocal(TypeKind.LONG);
    int to = code.allocateLocal(TypeKind.LONG);
    int index = code.allocateLocal(TypeKind.LONG);
    int tx = code.allocateLocal(TypeKind.REFERENCE);
    int outerStopped = code.allocateLocal(TypeKind.INT);
    pushRange(code, body).lstore(to).dup2().lstore(from).lstore(index);
    if (!isPlain()) {
      support(code.lload(from).lload(to), "requireRange", CD_void, CD_long, CD_long);
    }
    support(code, "tx", TX).astore(tx);
    if (isOrdered) {
      swapStopped(code.aload(tx).iconst_0()).istore(outerStopped);
    }
    Label done = code.newLabel();
    Label next = code.newBoundLabel();
    code.lload(index).lload(to).lcmp().ifge(done);
    if (isOrdered) {
      support(code.aload(tx), "isStopped", CD_boolean, TX).ifne(done);
    }
    runIteration(code, body, tx, index);
    code.lload(index).lconst_1().ladd().lstore(index).goto_(next).labelBinding(done);
    code.aload(0).lload(index).lload(from).lsub();
    report(isOrdered ? swapStopped(code.aload(tx).iload(outerStopped)) : code.iconst_0());
  }

  private CodeBuilder pushRange(CodeBuilder code, int body) {
    if (body == 1) {
      return code.lconst_0().loadConstant(name.equals("repeat") ? Long.MAX_VALUE : 1L);
    }
    code.loadLocal(counter(), code.parameterSlot(1)).conversion(counter(), TypeKind.LONG);
    return code.loadLocal(counter(), code.parameterSlot(2)).conversion(counter(), TypeKind.LONG);
  }

  private void runIteration(CodeBuilder code, int body, int tx, int index) {
    MethodTypeDesc run = MethodTypeDesc.of(CD_void);
    code.aload(code.parameterSlot(body));
    if (!isPlain()) {
      code.aload(tx);
      run = run.insertParameterTypes(0, TX);
    }
    if (!name.equals("speculate")) {
      code.lload(index).conversion(TypeKind.LONG, counter());
      run = run.insertParameterTypes(run.parameterCount(), counter().upperBound());
    }
    code.invokeinterface(type.parameterType(body), "run", run);
  }

  private boolean isPlain() {
    return name.startsWith("forEach");
  }

  private TypeKind counter() {
    return TypeKind.from(type.parameterType(1)) == TypeKind.INT ? TypeKind.INT : TypeKind.LONG;
  }

  private static CodeBuilder swapStopped(CodeBuilder code) {
    return support(code, "swapStopped", CD_boolean, TX, CD_boolean);
  }

  private static CodeBuilder report(CodeBuilder code) {
    return support(code, "report", REPORT, CD_Object, CD_long, CD_boolean);
  }

  private static void requireNonNull(CodeBuilder code) {
    code.invokestatic(
            describe(Objects.class), "requireNonNull", MethodTypeDesc.of(CD_Object, CD_Object))
        .pop();
  }
}
