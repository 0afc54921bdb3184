package dev.hunch.internal.rewrite.emit;

import static java.lang.classfile.ClassFile.ACC_PUBLIC;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.atomic.BlockBuffer;
import dev.hunch.internal.atomic.BlockCopy;
import dev.hunch.internal.atomic.BlockEntries;
import dev.hunch.internal.atomic.BlockEntry;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.BlockDispatches;
import dev.hunch.internal.rewrite.plan.Copies;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import org.jspecify.annotations.Nullable;

/** Defines the copy of an atomic block, or of the body of an unordered loop. */
public final class BlockRewriter extends Rewriter {
  private static final ClassDesc BASE = Types.of(BlockCopy.class);
  private static final ClassDesc BUFFER = Types.of(BlockBuffer.class);
  private static final MethodTypeDesc RUN =
      MethodTypeDesc.of(CD_Object, CD_Object, CD_long, BUFFER);

  private final BlockDispatches calls;
  private final BodyKind kind;

  private BlockRewriter(BlockDispatches calls, BodyKind kind) {
    super(BlockBuffer.class, calls, new Copies(calls, calls));
    this.calls = calls;
    this.kind = kind;
  }

  /**
   * Defines the copy, and any entry, which is in use from then on.
   *
   * @param call the call of the body, from an analysis through views
   * @param terms null unless the body is a lambda that is to get an entry
   */
  public static BlockCopy rewrite(
      Step call,
      BlockDispatches calls,
      BodyKind kind,
      BlockEntry.@Nullable Terms terms,
      boolean startsRested)
      throws Declined {
    try {
      return new BlockRewriter(calls, kind).rewrite(call, terms, startsRested);
    } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException refused) {
      throw refusal(refused);
    }
  }

  private BlockCopy rewrite(Step call, BlockEntry.@Nullable Terms terms, boolean startsRested)
      throws Declined, ReflectiveOperationException {
    Routine code = declareMethods(call);
    Routine body = declareCall(call, kind, code.home);
    LambdaEntry entry = terms == null ? null : new LambdaEntry(terms.bodyClass(), code);
    var copy = (BlockCopy) define(code.home, builder -> addMembers(builder, body));
    if (startsRested) {
      copy.rest();
    }
    if (terms != null && entry != null) {
      entry.setSteps(new BlockEntry(copy, calls.sharesTx(), !calls.validates(), kind, terms));
      link();
      BlockEntries.add(terms.bodyClass(), entry.handle());
    } else {
      link();
    }
    return copy;
  }

  private void addMembers(ClassBuilder builder, Routine body) {
    builder.withSuperclass(BASE);
    builder.withMethodBody(
        INIT_NAME,
        MTD_void,
        ACC_PUBLIC,
        code ->
            code.aload(0)
                .loadConstant(calls.sharesTx() ? 1 : 0)
                .invokespecial(BASE, INIT_NAME, MTD_void.insertParameterTypes(0, CD_boolean))
                .return_());
    builder.withMethodBody("run", RUN, ACC_PUBLIC, code -> emitRun(code, body));
  }

  private void emitRun(CodeBuilder code, Routine body) {
    Routine.preventInlining(code);
    int buffer = code.parameterSlot(2);
    pushAttempt(code.aload(code.parameterSlot(0)), buffer);
    if (kind == BodyKind.INT) {
      code.lload(code.parameterSlot(1)).l2i();
    }
    body.call(code.aload(buffer), body.home);
    (kind == BodyKind.QUERY ? code : code.aconst_null()).areturn();
  }

  static CodeBuilder pushAttempt(CodeBuilder code, int buffer) {
    return code.aload(buffer).getfield(BUFFER, "attempt", Types.of(Attempt.class));
  }

  @Override
  MethodRewriter rewriterOf(Trace trace, NestClass home) {
    return new BlockMethod(this, calls, trace, home);
  }

  @Override
  void emitBarrier(CodeBuilder code, String description, int buffer) {
    Types.call(code.ldc(description), BlockBuffer.class, "barrier");
    code.athrow();
  }
}
