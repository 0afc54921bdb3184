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
 * or its writes: the buffer or the segment, the view and the Java array if the accesses use them,
 * and the array if it may change.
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

  int javaArraySlot() {
    return viewSlot() + (hasView() ? 1 : 0);
  }

  /** Free for other uses, once it is bound, if the array is certain. */
  int arraySlot() {
    return javaArraySlot() + (hasJavaArray() ? 1 : 0);
  }

  /** In place, a wrapped Java array is reached with plain array instructions. */
  boolean hasJavaArray() {
    return variant == Variant.IN_PLACE && !sample.hasLayout();
  }

  int endSlot() {
    return arraySlot() + (isCertain ? 0 : 1);
  }

  boolean hasView() {
    return sample.hasLayout() || !sample.reads() || variant == Variant.BUFFERED;
  }

  ClassDesc bufferType() {
    return ClassDesc.of(BUFFER.packageName(), sample.cellName() + "Buffer");
  }

  void clear(CodeBuilder code) {
    code.aconst_null().astore(bufferSlot);
    if (hasView()) {
      code.aconst_null().astore(viewSlot());
    }
    if (hasJavaArray()) {
      code.aconst_null().astore(javaArraySlot());
    }
  }

  /** Binds what is in a local, unless that is null or no array of the right type. */
  void bind(CodeBuilder code, int arraySlot, int txSlot, Label otherwise) {
    code.aload(arraySlot).instanceOf(sample.call().owner()).ifeq(otherwise);
    code.aload(arraySlot).aload(txSlot);
    if (hasView()) {
      code.invokestatic(BINDER, "viewOf", MethodTypeDesc.of(Names.VIEW, CD_Object, Names.TX));
      code.astore(viewSlot()).aload(arraySlot).aload(viewSlot());
      if (sample.hasLayout()) {
        code.invokestatic(
            BINDER, "segmentOf", MethodTypeDesc.of(Names.SEGMENT, CD_Object, Names.VIEW));
        code.astore(bufferSlot);
        return;
      }
      String name = sample.reads() ? "toReadThrough" : "toWriteThrough";
      code.invokestatic(BINDER, name, MethodTypeDesc.of(BUFFER, CD_Object, Names.VIEW));
    } else {
      String name = variant.speculates() ? "toReadPlainly" : "toReadInPlace";
      code.invokestatic(BINDER, name, MethodTypeDesc.of(BUFFER, CD_Object, Names.TX));
    }
    code.checkcast(bufferType()).astore(bufferSlot);
    if (hasJavaArray()) {
      code.aload(arraySlot).aload(bufferSlot);
      code.invokestatic(BINDER, "javaArrayOf", MethodTypeDesc.of(CD_Object, CD_Object, BUFFER));
      code.checkcast(sample.cell().upperBound().arrayType()).astore(javaArraySlot());
    }
  }

  /** Jumps to {@code unusual} unless the binding serves an access to the array in a slot. */
  void guard(CodeBuilder code, int accessedSlot, Label unusual) {
    code.aload(bufferSlot).ifnull(unusual);
    if (!isCertain) {
      code.aload(accessedSlot).aload(arraySlot()).if_acmpne(unusual);
    }
    // The views of an attempt that runs in place change only between chunks.
    if (hasView() && variant.speculates()) {
      code.aload(viewSlot()).getfield(Names.VIEW, "retired", CD_boolean).ifne(unusual);
    }
  }

  /**
   * After {@link #bind}, writes the call of {@link ArenaChecks}. Buffered reads have slow paths
   * that are calls, so they would gain nothing.
   */
  void checkArena(CodeBuilder code) {
    if (variant == Variant.BUFFERED || sample.hasLayout()) {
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
