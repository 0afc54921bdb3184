package dev.hunch.internal.rewrite.emit.view;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.HunchArrays;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.rewrite.analyse.AccessorModel;
import dev.hunch.internal.rewrite.emit.Bits;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.emit.Types;
import dev.hunch.internal.rewrite.plan.Accessor;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/**
 * Expands one call of an accessor inline, in the shape that {@link View} describes.
 *
 * <p>Each site gets its own branches and calls, so the JIT sees one view and one kind of memory
 * there, and compiles only those. A wrapped Java array is accessed directly. Unusual cases (a null,
 * a {@code Tx} of another thread, an array without a view yet) call the accessor itself.
 */
final class ViewSite {
  /** About how many bytes of code a site takes. */
  static final int BYTES = 340;

  // Operands.
  private static final int ARRAY = 0;
  private static final int TX = 1;
  static final int LAYOUT = 2;

  private static final ClassDesc ATTEMPT = Types.of(Attempt.class);
  private static final ClassDesc VIEW = Types.of(View.class);
  private static final ClassDesc DATA = Types.of(ArrayData.class);
  private static final ClassDesc THREAD = Types.of(Thread.class);
  private static final ClassDesc VALUE_LAYOUT = Types.of(ValueLayout.class);

  private final CodeBuilder code;
  private final Accessor accessor;
  private final Operands operands;
  private final ViewClass home;
  private final Label unusual;
  private final Label done;

  // Locals.
  private final int data;
  private final int view;
  private final int spare;

  /** The operands are already in their locals, and those after them are free. */
  ViewSite(CodeBuilder code, Accessor accessor, Operands operands, ViewClass home) {
    this.code = code;
    this.accessor = accessor;
    this.operands = operands;
    this.home = home;
    this.unusual = code.newLabel();
    this.done = code.newLabel();
    this.data = operands.endSlot();
    this.view = data + 1;
    this.spare = data + 2;
  }

  /**
   * Emits the site.
   *
   * @param bound the local that caches the segment, as {@link BoundSegments#slotFor} returns it
   */
  void emit(int bound) {
    if (bound != BoundSegments.NONE) {
      Label unbound = code.newLabel();
      code.aload(bound).ifnull(unbound);
      access(() -> accessBound(bound));
      code.labelBinding(unbound);
    }
    findData();
    if (!accessor.reads() || home.speculates) {
      findView();
    }
    access(accessor.reads() ? this::read : this::write);
    code.labelBinding(unusual);
    callAccessor().labelBinding(done);
  }

  private void access(Runnable how) {
    Label access = code.newBoundLabel();
    how.run();
    Label accessed = code.newBoundLabel();
    code.goto_(done);
    if (!accessor.hasLayout()) {
      // A segment's exception does not give the index, so the accessor is called to throw its own.
      Label handler = code.newBoundLabel();
      code.astore(spare);
      callAccessor().aload(spare).athrow();
      code.exceptionCatch(access, accessed, handler, Types.of(IndexOutOfBoundsException.class));
    }
  }

  private CodeBuilder callAccessor() {
    operands.loadAll(code);
    return code.with(accessor.call());
  }

  private void findData() {
    code.aload(operands.slot(ARRAY)).ifnull(unusual).aload(operands.slot(TX)).ifnull(unusual);
    pushAttempt().getfield(ATTEMPT, "owner", CD_long);
    code.invokestatic(THREAD, "currentThread", MethodTypeDesc.of(THREAD));
    code.invokevirtual(THREAD, "threadId", MethodTypeDesc.of(CD_long));
    code.lcmp().ifne(unusual).aload(operands.slot(ARRAY));
    home.linker.invoke(code, HunchArrays.GETTER, MethodTypeDesc.of(DATA, CD_Object));
    code.astore(data);
  }

  private void findView() {
    Label found = code.newLabel();
    if (!home.speculates) {
      code.getstatic(Types.of(PlainView.class), "ANY", VIEW).astore(view);
      pushViewCache().ifnull(found);
    }
    pushViewCache().aload(data).getfield(DATA, "cacheIndex", CD_int);
    code.aaload().astore(view).aload(view).ifnull(unusual);
    code.aload(view).getfield(VIEW, "data", DATA);
    code.aload(data).if_acmpne(unusual).labelBinding(found);
  }

  private void read() {
    accessMemory();
    if (!home.speculates) {
      return;
    }
    code.aload(view).getfield(VIEW, "plainReads", CD_boolean).ifne(done);
    code.storeLocal(accessor.cell(), spare).aload(view);
    toOffset(pushPosition());
    code.loadConstant(accessor.width()).loadLocal(accessor.cell(), spare);
    Bits.encode(code, accessor.cell().upperBound(), -1);
    reorder();
    code.invokevirtual(VIEW, "read", MethodTypeDesc.of(CD_long, CD_long, CD_int, CD_long));
    reorder();
    Bits.decodeCell(code, accessor.cell());
  }

  private void write() {
    Label throughView = code.newLabel();
    code.aload(view).getfield(VIEW, "plainWrites", CD_boolean).ifeq(throughView);
    accessMemory();
    code.goto_(done).labelBinding(throughView);
    if (accessor.hasLayout()) {
      operands.load(code.aload(view).dup(), LAYOUT);
      pushPosition()
          .invokevirtual(VIEW, "storeOf", MethodTypeDesc.of(CD_int, VALUE_LAYOUT, CD_long));
      pushPosition();
    } else {
      jumpIfReadOnly();
      code.aload(view).loadConstant(accessor.kind() | accessor.type());
      pushPosition().aload(data).getfield(DATA, "length", CD_long);
      code.invokestatic(
          Types.of(Objects.class), "checkIndex", MethodTypeDesc.of(CD_long, CD_long, CD_long));
      toOffset(code);
    }
    Bits.encode(pushOperand(), accessor.operand().upperBound(), -1);
    reorder();
    code.invokevirtual(VIEW, "write", MethodTypeDesc.of(CD_void, CD_int, CD_long, CD_long));
  }

  /** Emits the access directly on memory, without a view. */
  private void accessMemory() {
    Label reached = code.newLabel();
    if (!accessor.hasLayout()) {
      Label inSegment = code.newLabel();
      code.aload(data).getfield(DATA, "array", CD_Object).ifnull(inSegment);
      accessJavaArray();
      code.goto_(reached).labelBinding(inSegment);
      jumpIfHugeIndex();
      if (!accessor.reads()) {
        jumpIfReadOnly();
      }
    }
    code.aload(data).getfield(DATA, "segment", Types.SEGMENT);
    accessSegment();
    code.labelBinding(reached);
  }

  private void accessBound(int bound) {
    if (!accessor.hasLayout()) {
      jumpIfHugeIndex();
    }
    code.aload(bound);
    accessSegment();
  }

  /**
   * Sends an index whose offset could overflow to the accessor. For an {@code int} index the JIT
   * removes these tests, whereas a second bounds check would slow tight loops by half.
   */
  private void jumpIfHugeIndex() {
    pushPosition().loadConstant(ArrayData.HUGE_INDEX).lcmp().ifgt(unusual);
    pushPosition().loadConstant(-ArrayData.HUGE_INDEX).lcmp().iflt(unusual);
  }

  private void accessJavaArray() {
    TypeKind cell = accessor.cell();
    pushPosition().dup2().l2i().i2l().lcmp().ifne(unusual);
    code.aload(data).getfield(DATA, "array", CD_Object).checkcast(cell.upperBound().arrayType());
    pushPosition().l2i();
    if (accessor.reads()) {
      code.arrayLoad(cell);
    } else {
      pushValue(() -> code.dup2().arrayLoad(cell));
      code.arrayStore(cell);
    }
  }

  /** Pops a segment, and accesses its cell. */
  private void accessSegment() {
    // This test gives the site its own profile of the segment's class. The JIT would speculate on
    // the class by itself, but stops once such speculation has failed in shared code.
    Label known = code.newLabel();
    code.dup().astore(spare);
    code.invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class));
    code.getstatic(DATA, "NATIVE_CLASS", CD_Class).if_acmpeq(known).nop().labelBinding(known);
    if (accessor.reads()) {
      loadFromSegment();
    } else {
      pushCellOfSegment();
      pushValue(this::loadFromSegment);
      callSegment(
          "set", MethodTypeDesc.of(CD_void, layoutType(), CD_long, accessor.cell().upperBound()));
    }
  }

  private void loadFromSegment() {
    pushCellOfSegment();
    callSegment("get", MethodTypeDesc.of(accessor.cell().upperBound(), layoutType(), CD_long));
  }

  private void pushCellOfSegment() {
    code.aload(spare);
    if (accessor.hasLayout()) {
      operands.load(code, LAYOUT);
    } else {
      Types.pushLayout(code, accessor.cell());
    }
    pushPosition();
  }

  private void callSegment(String verb, MethodTypeDesc type) {
    code.invokeinterface(Types.SEGMENT, accessor.hasLayout() ? verb : verb + "AtIndex", type);
  }

  private ClassDesc layoutType() {
    return Types.layoutOf(accessor.cell());
  }

  /** Pushes the new value of the cell. */
  private void pushValue(Runnable pushOld) {
    if (accessor.kind() == Op.SET) {
      pushOperand();
      return;
    }
    TypeKind kind = accessor.operand();
    pushOld.run();
    code.conversion(accessor.cell(), kind);
    AccessorModel.emitOperator(pushOperand(), accessor.call().name().stringValue(), kind);
    code.conversion(kind, accessor.cell());
  }

  /**
   * Sends a read-only array to the accessor, which checks the index first; a segment checks it
   * last.
   */
  private void jumpIfReadOnly() {
    code.aload(data).getfield(DATA, "readOnly", CD_boolean).ifne(unusual);
  }

  /** Converts the bits on the stack to or from the layout's byte order, if there is a layout. */
  private void reorder() {
    if (accessor.hasLayout()) {
      operands.load(code, LAYOUT);
      code.dup_x2().pop();
      code.invokestatic(VIEW, "reorder", MethodTypeDesc.of(CD_long, VALUE_LAYOUT, CD_long));
    }
  }

  /** Pushes the index, or for a {@code TxSegment} the offset. */
  private CodeBuilder pushPosition() {
    return code.lload(operands.slot(accessor.hasLayout() ? LAYOUT + 1 : TX + 1));
  }

  private void toOffset(CodeBuilder position) {
    if (!accessor.hasLayout()) {
      position.loadConstant(Op.widthShift(accessor.type())).lshl();
    }
  }

  private CodeBuilder pushOperand() {
    operands.load(code, operands.types().size() - 1);
    return code;
  }

  private CodeBuilder pushViewCache() {
    return pushAttempt().getfield(ATTEMPT, "viewCache", VIEW.arrayType());
  }

  private CodeBuilder pushAttempt() {
    return code.aload(operands.slot(TX)).checkcast(ATTEMPT);
  }
}
