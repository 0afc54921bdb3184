package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.Guards;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.buffer.chunk.Ranges;
import dev.hunch.internal.buffer.chunk.RecentLoads;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Reduction;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import org.jspecify.annotations.Nullable;

/**
 * Writes the routine for an access of one cell under a forced protocol, which reports the access to
 * the chunk's {@link ProtocolChunk}. As with a {@link CellSite}, writes go to the log, and reads
 * look for them there.
 */
final class ProtocolSite implements Routine.Body {
  private final LoggedCell logged;
  private final CellAccess cell;
  private final Group group;
  private final int site;
  private final @Nullable Reduction reduction;

  /**
   * For the fast path of a read, the general routine that it calls in rare cases; otherwise null.
   */
  private final @Nullable Routine general;

  // Locals.
  private int buffer;
  private int target;
  private int where;
  private int loaded;
  private int bits;
  private int key;

  private ProtocolSite(
      LoggedCell logged, int site, @Nullable Reduction reduction, @Nullable Routine general) {
    this.logged = logged;
    this.cell = logged.cell();
    this.group = logged.group();
    this.site = site;
    this.reduction = reduction;
    this.general = general;
  }

  static ProtocolSite of(LoggedCell logged, int site, @Nullable Reduction reduction) {
    ProtocolSite whole = new ProtocolSite(logged, site, reduction, null);
    if (logged.cell().stores()) {
      return whole;
    }
    Routine general = logged.home().add("search", logged.routineType(logged.cell().type()), whole);
    return new ProtocolSite(logged, site, null, general);
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    buffer = operands.endSlot() - 1;
    target = operands.endSlot();
    where = target + 1;
    loaded = where + 2;
    bits = loaded + 2;
    key = bits + 2;
    CellAddress address = new CellAddress(cell, logged.home(), operands, target, where);
    address.load(code);
    code.storeLocal(cell.kind().asLoadable(), loaded);
    address.locate(code);
    pushKey(code).istore(key);
    if (cell.stores()) {
      operands.load(code, cell.address().size());
      write(code);
    } else if (general != null) {
      readFast(code, address, general);
    } else {
      read(code, address);
    }
  }

  private void write(CodeBuilder code) {
    Bits.encode(code, CellSite.valueOf(cell, reduction), buffer);
    Types.call(pushEntry(code.lstore(bits)).lload(bits).iload(key), ChunkBuffer.class, "writeKey");
    if (group.storage == Storage.KEYED) {
      Types.call(pushProtocolChunk(code), ProtocolChunk.class, "store");
    } else {
      pushVersion(code).loadConstant(reduction == null && cell.type().isPrimitive() ? 1 : 0);
      Types.call(code, ProtocolChunk.class, "storeVersion");
    }
  }

  /** Emits the fast path of a read, which calls the general routine in rare cases. */
  private void readFast(CodeBuilder code, CellAddress address, Routine otherwise) {
    TypeKind kind = cell.kind().asLoadable();
    Label rare = code.newLabel();
    if (group.storage == Storage.KEYED) {
      Types.call(code.aload(buffer).iload(key), ChunkBuffer.class, "mayHold");
      loadByKey(code.ifne(rare), address);
      acquire(code.loadLocal(kind, loaded)).return_(kind);
    } else if (isCached()) {
      Types.call(pushTag(pushRecent(code)), RecentLoads.class, "holds");
      Types.call(pushRecent(code.ifeq(rare)), RecentLoads.class, "bitsOf");
      Bits.decode(code, cell.type(), buffer);
      code.return_(kind);
    } else if (cell.type().isPrimitive()) {
      testVersion(code).ifeq(rare).loadLocal(kind, loaded).return_(kind);
    }
    address.operands().loadAll(code.labelBinding(rare));
    otherwise.call(code, logged.home());
  }

  private boolean isCached() {
    return group.storage == Storage.VERSIONED
        && group.fixed != AccessSite.VARIES
        && cell.type().isPrimitive()
        && shape() < 1 << RecentLoads.SHAPE_BITS;
  }

  /** Stores the loaded bits in their local, and pushes whether the chunk sees the same value. */
  private CodeBuilder testVersion(CodeBuilder code) {
    Bits.encode(code.loadLocal(cell.kind().asLoadable(), loaded), cell.type(), buffer);
    Types.call(pushVersion(code.lstore(bits)), ProtocolChunk.class, "hasVersion");
    return code;
  }

  private void read(CodeBuilder code, CellAddress address) {
    // Inlined, this routine would make the fast path too large to be inlined itself.
    Routine.preventInlining(code);
    Label overlay = code.newLabel();
    Label known = code.newLabel();
    if (isCached()) {
      testVersion(code).ifne(known);
    }
    Types.call(pushEntry(code.lconst_0().lstore(bits)).iload(key), ChunkBuffer.class, "hasStored");
    code.ifne(overlay);
    if (group.storage == Storage.KEYED) {
      loadByKey(code, address);
    }
    Bits.encode(code.loadLocal(cell.kind().asLoadable(), loaded), cell.type(), buffer);
    code.lstore(bits);
    if (group.storage == Storage.VERSIONED) {
      pushVersion(code).loadConstant(site);
      Types.call(code, ProtocolChunk.class, "loadVersion");
      code.lstore(bits);
    }
    pushEntry(code.labelBinding(overlay)).lload(bits).iload(key);
    Types.call(code, ChunkBuffer.class, "overlay");
    if (isCached()) {
      code.lstore(bits).labelBinding(known);
      Types.call(pushTag(pushRecent(code)).lload(bits), RecentLoads.class, "put");
    }
    Bits.decode(code, cell.type(), buffer);
    acquire(code);
  }

  /**
   * Loads the cell again under the protocol. The first load served only to throw as the body would.
   */
  private void loadByKey(CodeBuilder code, CellAddress address) {
    Types.call(pushProtocolChunk(code), ProtocolChunk.class, "beforeLoad");
    address.load(code);
    code.storeLocal(cell.kind().asLoadable(), loaded);
    Types.call(pushProtocolChunk(code), ProtocolChunk.class, "afterLoad");
  }

  private CodeBuilder acquire(CodeBuilder code) {
    if (!cell.type().isPrimitive()) {
      CellSite.acquire(code);
    }
    return code;
  }

  private CodeBuilder pushKey(CodeBuilder code) {
    code.loadConstant(Ranges.seedOf(group.number)).lload(where);
    if (cell.isInSegment()) {
      Types.call(code.dup2().loadConstant(cell.width()), Guards.class, "requireOneWord");
      return code.iconst_3().lushr().l2i().iadd();
    }
    code.l2i().iadd();
    if (group.fixed == AccessSite.VARIES) {
      MethodTypeDesc hash = MethodTypeDesc.of(CD_int, CD_Object);
      code.aload(target).invokestatic(Types.of(System.class), "identityHashCode", hash).iadd();
    }
    return code;
  }

  private CodeBuilder pushEntry(CodeBuilder code) {
    Sites.pushTag(code.aload(buffer), site, group, target, buffer);
    return code.lload(where);
  }

  private CodeBuilder pushProtocolChunk(CodeBuilder code) {
    return code.aload(buffer)
        .getfield(BUFFER, "protocolChunk", Types.of(ProtocolChunk.class))
        .iload(key);
  }

  private CodeBuilder pushRecent(CodeBuilder code) {
    return code.aload(buffer).getfield(BUFFER, "recent", Types.of(RecentLoads.class)).iload(key);
  }

  private CodeBuilder pushTag(CodeBuilder code) {
    code.lload(where).loadConstant(RecentLoads.SHAPE_BITS).lshl();
    return code.loadConstant((long) shape()).lor();
  }

  private int shape() {
    int width = cell.isInSegment() ? cell.width() : 0;
    return ProtocolChunk.shapeOf(
        group.number, cell.type().isPrimitive() ? width : ProtocolChunk.REFERENCE);
  }

  /** Pushes the arguments that a load and a store of a version have in common. */
  private CodeBuilder pushVersion(CodeBuilder code) {
    pushProtocolChunk(code).loadConstant(shape());
    return (group.fixed == AccessSite.VARIES ? code.aload(target) : code.aconst_null())
        .lload(where)
        .lload(bits);
  }
}
