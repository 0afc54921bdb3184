package dev.hunch.internal.rewrite.copy;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;

import dev.hunch.internal.attempt.Binder;
import dev.hunch.internal.memory.ArenaChecks;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.nio.Buffer;

/**
 * The locals in which a copy keeps what {@link Binder} has found for an array, for either its reads
 * or its writes: the buffer, the view if the accesses need one, and the array if it may change.
 *
 * @param sample one of the accesses
 * @param bufferSlot the first of the locals; it holds null if the accesses must go the long way
 * @param isCertain whether the accesses are sure to be to the array that was bound
 */
record BoundArray(Accessor sample, Variant variant, int bufferSlot, boolean isCertain) {
  private static final ClassDesc BINDER = Names.of(Binder.class);
  private static final ClassDesc BUFFER = Names.of(Buffer.class);

  static {
    ArenaChecks.rehearse();
  }

  int viewSlot() {
    return bufferSlot + 1;
  }

  /** Free for other uses, once it is bound, if the array is certain. */
  int arraySlot() {
    return viewSlot() + (hasView() ? 1 : 0);
  }

  int endSlot() {
    return arraySlot() + (isCertain ? 0 : 1);
  }

  boolean hasView() {
    return !sample.reads() || variant == Variant.BUFFERED;
  }

  ClassDesc bufferType() {
    return ClassDesc.of(BUFFER.packageName(), sample.cellName() + "Buffer");
  }

  void clear(CodeBuilder code) {
    code.aconst_null().astore(bufferSlot);
    if (hasView()) {
      code.aconst_null().astore(viewSlot());
    }
  }

  /** Binds what is in a local, unless that is null or no array of the right type. */
  void bind(CodeBuilder code, int arraySlot, int txSlot, Label otherwise) {
    code.aload(arraySlot).instanceOf(sample.call().owner()).ifeq(otherwise);
    code.aload(arraySlot).aload(txSlot);
    if (hasView()) {
      code.invokestatic(BINDER, "viewOf", MethodTypeDesc.of(Names.VIEW, CD_Object, Names.TX));
      code.astore(viewSlot()).aload(arraySlot).aload(viewSlot());
      String name = sample.reads() ? "toReadThrough" : "toWriteThrough";
      code.invokestatic(BINDER, name, MethodTypeDesc.of(BUFFER, CD_Object, Names.VIEW));
    } else {
      String name = variant.speculates() ? "toReadPlainly" : "toReadInPlace";
      code.invokestatic(BINDER, name, MethodTypeDesc.of(BUFFER, CD_Object, Names.TX));
    }
    code.checkcast(bufferType()).astore(bufferSlot);
  }

  /**
   * After {@link #bind}, writes the call of {@link ArenaChecks}. Buffered reads have slow paths
   * that are calls, so they would gain nothing.
   */
  void checkArena(CodeBuilder code) {
    if (variant == Variant.BUFFERED) {
      return;
    }
    Label done = code.newLabel();
    code.aload(bufferSlot).ifnull(done).aload(bufferSlot);
    code.invokevirtual(bufferType(), "isDirect", MethodTypeDesc.of(CD_boolean)).ifeq(done);
    code.aload(bufferSlot);
    code.invokestatic(Names.of(ArenaChecks.class), "isOpen", MethodTypeDesc.of(CD_boolean, BUFFER));
    code.ifne(done).nop().labelBinding(done);
  }
}
