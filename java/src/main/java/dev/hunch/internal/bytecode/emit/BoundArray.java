package dev.hunch.internal.bytecode.emit;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;

import dev.hunch.internal.tx.Binder;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.nio.Buffer;

/**
 * The locals in which a copy keeps what {@link Binder} has found for an array, for either its reads
 * or its writes: the array, its buffer, and its view if the accesses need one.
 *
 * @param sample one of the accesses
 * @param txSlot where the {@code Tx} is that they were found for
 */
record BoundArray(Accessor sample, Variant variant, int txSlot, int arraySlot) {
  static final int SLOTS = 3;

  private static final ClassDesc BINDER = Names.of(Binder.class);
  private static final ClassDesc BUFFER = Names.of(Buffer.class);

  /** The buffer is null if the accesses must go the long way. */
  int bufferSlot() {
    return arraySlot + 1;
  }

  int viewSlot() {
    return arraySlot + 2;
  }

  boolean hasView() {
    return !sample.reads() || variant == Variant.BUFFERED;
  }

  ClassDesc bufferType() {
    return ClassDesc.of(BUFFER.packageName(), sample.cellName() + "Buffer");
  }

  void clear(CodeBuilder code) {
    code.aconst_null().astore(bufferSlot());
    if (hasView()) {
      code.aconst_null().astore(viewSlot());
    }
  }

  /** Binds whatever is in the array's slot, if that is an array of the right type. */
  void bind(CodeBuilder code, Label otherwise) {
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
    code.checkcast(bufferType()).astore(bufferSlot());
  }

  /** After {@link #bind}, makes once the checks that the accesses in a loop would each make. */
  void checkArena(CodeBuilder code, Label done) {
    code.aload(bufferSlot()).ifnull(done).aload(bufferSlot());
    code.invokestatic(BINDER, "isOpen", MethodTypeDesc.of(CD_boolean, BUFFER)).ifne(done);
    code.aconst_null().astore(bufferSlot());
  }
}
