package dev.hunch.internal.bytecode.emit;

import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.hunch.internal.bytecode.emit.Expansion.Site;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;

/**
 * An access to an array through a {@link BoundArray}. Its guards compare the operands with what was
 * bound, and mostly fold away, which leaves what a Java array costs and a check of the arena.
 */
final class BufferAccess extends AccessEmitter {
  /** About how many bytes of code a site takes. */
  static final int BYTES = 130;

  private final BoundArray bound;
  private final boolean hasIntIndex;
  private final int freeSlot;
  private final ClassDesc cell;

  BufferAccess(CodeBuilder code, Site site, Operands operands, BoundArray bound, int freeSlot) {
    super(code, site.accessor(), operands);
    this.hasIntIndex = site.hasIntIndex();
    this.bound = bound;
    this.freeSlot = freeSlot;
    this.cell = accessor.cell().upperBound();
  }

  /** A site that binds its array by itself. The slots after the operands are free. */
  static BufferAccess binding(CodeBuilder code, Site site, Operands operands, Variant variant) {
    var bound = new BoundArray(site.accessor(), variant, operands.slot(TX), operands.endSlot());
    var access =
        new BufferAccess(code, site, operands, bound, bound.arraySlot() + BoundArray.SLOTS);
    code.aload(operands.slot(ARRAY)).astore(bound.arraySlot());
    bound.bind(code, access.unusual);
    return access;
  }

  @Override
  int viewSlot() {
    return bound.viewSlot();
  }

  @Override
  int freeSlot() {
    return freeSlot;
  }

  @Override
  boolean readsThroughView() {
    return bound.hasView();
  }

  @Override
  void guard() {
    code.aload(bound.bufferSlot()).ifnull(unusual);
    if (bound.txSlot() != operands.slot(TX)) {
      code.aload(operands.slot(ARRAY)).aload(bound.arraySlot()).if_acmpne(unusual);
      code.aload(operands.slot(TX)).aload(bound.txSlot()).if_acmpne(unusual);
      // The views of an attempt that runs in place change only between chunks.
      if (bound.hasView() && bound.variant().speculates()) {
        code.aload(viewSlot()).getfield(Names.VIEW, "retired", CD_boolean).ifne(unusual);
      }
    }
  }

  @Override
  void pushCell() {
    code.aload(bound.bufferSlot());
    if (hasIntIndex) {
      pushPosition();
    } else {
      pushCheckedIndex();
    }
    code.l2i();
  }

  @Override
  void load() {
    code.invokevirtual(bound.bufferType(), "get", MethodTypeDesc.of(cell, CD_int));
  }

  @Override
  void store() {
    ClassDesc buffer = bound.bufferType();
    code.invokevirtual(buffer, "put", MethodTypeDesc.of(buffer, CD_int, cell)).pop();
  }

  /** The JIT takes this check out of a loop, as it would not a test that the index fits an int. */
  @Override
  void pushCheckedIndex() {
    ClassDesc type = hasIntIndex ? CD_int : CD_long;
    TypeKind kind = TypeKind.from(type);
    pushPosition();
    code.conversion(TypeKind.LONG, kind).aload(bound.bufferSlot());
    code.invokevirtual(bound.bufferType(), "limit", MethodTypeDesc.of(CD_int));
    code.conversion(TypeKind.INT, kind);
    code.invokestatic(Names.of(Objects.class), "checkIndex", MethodTypeDesc.of(type, type, type));
    code.conversion(kind, TypeKind.LONG);
  }
}
