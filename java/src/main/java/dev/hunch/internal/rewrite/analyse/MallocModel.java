package dev.hunch.internal.rewrite.analyse;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.TxSegment;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Models {@code TxHeap.malloc} as the allocation, followed by stores of zeros that a copy buffers.
 * Without those stores, a later iteration could keep a value that it read before the memory was
 * freed and allocated again.
 */
final class MallocModel extends Model {
  private static final ClassDesc SEGMENT = describe(MemorySegment.class);
  private static final ClassDesc WORD = describe(ValueLayout.OfLong.class);

  MallocModel(Invocation call) {
    super(call);
  }

  @Override
  protected void emit(CodeBuilder code) {
    int bytes = code.parameterSlot(2);
    int allocation = code.allocateLocal(TypeKind.LONG);
    int done = code.allocateLocal(TypeKind.LONG);
    int segment = code.allocateLocal(TypeKind.REFERENCE);
    ClassDesc heap = type.parameterType(0);
    support(code.aload(0).aload(1).lload(bytes), "malloc", CD_long, heap, TX, CD_long)
        .lstore(allocation);
    code.aload(0).invokevirtual(heap, "memory", MethodTypeDesc.of(describe(TxSegment.class)));
    support(code, "segmentOf", SEGMENT, CD_Object).astore(segment).lconst_0().lstore(done);
    Label end = code.newLabel();
    Label next = code.newBoundLabel();
    code.lload(done).lload(bytes).lcmp().ifge(end);
    code.aload(segment).getstatic(describe(ValueLayout.class), "JAVA_LONG_UNALIGNED", WORD);
    code.lload(allocation).lload(done).ladd().lconst_0();
    code.invokeinterface(SEGMENT, "set", MethodTypeDesc.of(CD_void, WORD, CD_long, CD_long));
    code.lload(done).loadConstant((long) Long.BYTES).ladd().lstore(done).goto_(next);
    code.labelBinding(end).lload(allocation).lreturn();
  }
}
